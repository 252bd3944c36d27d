"""What `halosynth doctor` checks: audio, latency, MIDI and the kernel cache, each with its remedies."""
