name: Vibraphone
category: mallets
description: Aluminium bars, with fans turning in their tubes; the wheel deepens the throb
controllers: {mod_wheel: {vibrato_cents: 0}}
volume_db: -9.5
layers:
  - engine: modal
    velocity_sensing: 2
    modes: [[1, 0, 1], [4, -7, 0.22], [10, -11, 0.06], [17.5, -22, 0.02]]  # arches tune two octaves, and a third more
    decay_s: 7.5
    decay_stretch: 0.55
    treble_decay_s: 4
    amp_lfo: {rate_hz: 5.2, depth: 0.3, start: free}  # one shaft turns all fans
    mallet: {cutoff_hz: 4800, q: 0.5, key_tracking: 0.5, velocity_octaves: 2.2}
    amp_envelope: {attack_s: 0.001, release_s: 0.5}
modulation:
  - {source: wheel, target: layers.0.amp_lfo.depth, amount: 0.5}
