"""What all engines share: a layer's parameters, envelopes, filter and amplifier, and the contract of a source."""
