"""Songs on their way to a synthesizer: made into tracks for `Synth.play`, and rendered with their tails."""
