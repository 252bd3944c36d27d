name: Breath sax
category: winds
description: A recorded alto saxophone, one note at a time. Breath or pressure swells it from a murmur to a shout
mode: legato
controllers:
  mod_wheel: {vibrato_cents: 30}
  breath: {level_db: 0, cutoff_octaves: 0}  # the routes below do its work
  channel_pressure: {vibrato_cents: 10}
  key_pressure: {vibrato_cents: 10}
volume_db: -9
layers:
  - engine: morph
    analysis: "factory:sax-and-piano.partials.npz"
    notes:
      - {recording: sax-C4-p, dynamics: 0.35, loop_s: [0.94, 3.89]}
      - {recording: sax-C4-f, dynamics: 0.85, loop_s: [0.89, 4.08]}
      - {recording: sax-C5-p, dynamics: 0.35, loop_s: [1.7, 4.01]}
      - {recording: sax-C5-f, dynamics: 0.85, loop_s: [2.76, 4.18]}
    dynamics: -0.45  # unblown, it is a subtone: dark, with air in it
    noise: 2.5
    pitch_lfo: {rate_hz: 5.2}
    amp_envelope: {attack_s: 0, release_s: 0.09}  # the recordings have their own attacks
    filter: {cutoff_hz: 11000}
effects:
  - {type: hall, time_s: 1.3, mix: 0.14}
modulation:
  # More air closes the reed for longer: dynamics is the colour of that, and intensity the level.
  - {source: breath, target: layers.0.dynamics, amount: 0.8}
  - {source: breath, target: layers.0.noise, amount: -1.5}
  - {source: breath, target: layers.0.intensity, octaves: 1.5}
  - {source: pressure, target: layers.0.dynamics, amount: 0.5}
  - {source: pressure, target: layers.0.intensity, octaves: 0.7}
