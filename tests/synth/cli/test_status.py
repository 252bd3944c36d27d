from types import SimpleNamespace

import pytest

from synth import Synth
from synth.cli.status import StatusDisplay


@pytest.mark.provokes_faults
def test_faults_and_shedding_are_each_logged_once_in_a_while(capsys):
    synth, output = Synth(), SimpleNamespace(sheddings=0)
    player = SimpleNamespace(output=output, inputs=None, is_away=False)
    with StatusDisplay() as screen:
        screen.refresh(synth, player, "", [])
        assert not capsys.readouterr().err
        for count in 1, 2:
            output.sheddings = synth.core.mixer["work"]["faults"] = count
            screen.refresh(synth, player, "", [])
    logged = capsys.readouterr().err
    assert logged.count("overload") == logged.count("silenced and reset") == 1
