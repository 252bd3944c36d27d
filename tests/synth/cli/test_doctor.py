from pathlib import Path

import pytest

from synth.doctor.findings import ok, problem, warning


@pytest.fixture
def findings(monkeypatch, tmp_path):
    """What each check is to find. One that has run has its arguments here instead."""
    monkeypatch.setattr("platformdirs.user_config_path", lambda *_, **__: tmp_path)
    findings = {name: ok("fine") for name in ("audio", "midi", "latency", "kernels")}

    def examine(module, *arguments, **_):
        name = module.rpartition(".")[2]
        yield findings[name]
        findings[name] = arguments

    monkeypatch.setattr("synth.doctor.isolation.examine", examine)
    return findings


@pytest.mark.parametrize(
    ("finding", "status", "summary"),
    [
        (ok("fine"), 0, "Ready to play."),
        (warning("odd", "Mend it."), 0, "Ready to play, with 1 warning."),
        (problem("broken", "Mend it."), 1, "Not ready to play live: 1 problem."),
    ],
)
def test_only_a_problem_fails(command, findings, finding, status, summary):
    findings["midi"] = finding
    result = command("doctor")
    assert (result.status, result.said.splitlines()[-1]) == (status, summary)
    assert all(text in result.said for text in (finding.text, *finding.remedies))


def test_options_win_over_the_settings(command, findings):
    Path("settings.yaml").write_text("device: usb\nmidi: [keys]\nbuffer: 64")
    command("doctor", "--buffer", 256, "--compile")
    assert (findings["audio"], findings["midi"], findings["kernels"]) == (("usb",), (("keys",),), (True,))
    assert findings["latency"][0].buffer == 256


def test_broken_settings_are_a_problem_and_the_rest_is_checked(command, findings):
    Path("settings.yaml").write_text("bufer: 64")
    result = command("doctor")
    assert result.status == 1
    assert "settings.yaml, line 1" in result.said
    assert result.said.count("fine") == 4
