format: 1
name: Drum kit
category: drums
description: "An acoustic kit and Latin percussion on General MIDI's keys, with GS's extras from 27 to 87"
volume_db: -9
kit: single
drums: true
chokes: [[42, 44, 46], [29, 30], [71, 72], [73, 74], [78, 79], [80, 81], [86, 87]]
notes_per_key: 2
controllers:
  mod_wheel: {cutoff_octaves: -3}
layers:
  - engine: add
    name: kick
    volume_db: 4
    velocity_sensing: 1.8
    key_tracking: 0
    reference_hz: 54
    amp_envelope: {points: [[0, 1], [0.02, 1], [0.25, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 2200], [0.01, 1000], [0.03, 300], [0.08, 0]], forced_release: false}
    filter: {type: lowpass, cutoff_hz: 7000, velocity_octaves: 3}
    keys: [36, 36]
    fade_in_s: 0.0002
    voices:
      - {}
      - volume_db: -10
        transpose_semitones: 14.4
        amp_envelope: {points: [[0, 1], [0.002, 1], [0.09, 0]], forced_release: false}
      - wave: white_noise
        amp_envelope: {points: [[0, 1], [0.002, 1], [0.035, 0]], forced_release: false}
        filter: {type: bandpass, cutoff_hz: 3000, q: 0.9}
      - wave: pink_noise
        volume_db: -9
        amp_envelope: {points: [[0, 1], [0.002, 1], [0.09, 0]], forced_release: false}
  - engine: add
    name: "deep kick, with a felt beater"
    volume_db: 4
    velocity_sensing: 1.8
    key_tracking: 0
    reference_hz: 47
    amp_envelope: {points: [[0, 1], [0.025, 1], [0.33, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 1900], [0.014, 900], [0.04, 250], [0.1, 0]], forced_release: false}
    filter: {type: lowpass, cutoff_hz: 3800, velocity_octaves: 3}
    keys: [35, 35]
    fade_in_s: 0.0002
    voices:
      - {}
      - volume_db: -10
        transpose_semitones: 14.4
        amp_envelope: {points: [[0, 1], [0.002, 1], [0.09, 0]], forced_release: false}
      - wave: white_noise
        amp_envelope: {points: [[0, 1], [0.002, 1], [0.035, 0]], forced_release: false}
        filter: {type: bandpass, cutoff_hz: 3000, q: 0.9}
      - wave: pink_noise
        volume_db: -9
        amp_envelope: {points: [[0, 1], [0.002, 1], [0.09, 0]], forced_release: false}
  - engine: modal
    name: snare
    volume_db: 7
    velocity_sensing: 1.8
    key_tracking: 0
    reference_hz: 185
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 250], [0.025, 70], [0.1, 0]], forced_release: false}
    keys: [38, 38]
    fade_in_s: 0.0002
    modes: [[1, 0, 0.8], [1.52, -10, 1.3], [1.8, -6, 0.5], [2.2, -12, 1.2], [2.45, -12, 0.7], [2.83, -15, 1.3],
      [3.3, -13, 0.8], [3.7, -16, 1], [4.3, -15, 0.6], [4.9, -18, 0.9], [5.7, -17, 0.5], [6.6, -20, 0.6]]
    decay_s: 0.3
    decay_stretch: 0
    mallet: {cutoff_hz: 4000, velocity_octaves: 2}
  - engine: add
    name: its wires
    volume_db: 2
    velocity_sensing: 1.6
    key_tracking: 0
    amp_envelope: {points: [[0, 0.3], [0.004, 1], [0.03, 0.65], [0.26, 0]], forced_release: false}
    filter: {type: lowpass, cutoff_hz: 9000, q: 0.6, velocity_octaves: 1.3}
    filter_envelope: {points: [[0, 0.3], [0.3, -0.6]], forced_release: false}
    keys: [38, 38]
    joins_previous: true
    fade_in_s: 0.0002
    voices:
      - wave: white_noise
        pan: -0.3
        filter: {type: highpass, cutoff_hz: 1800, q: 0.6}
      - wave: pink_noise
        pan: 0.3
        filter: {type: highpass, cutoff_hz: 450}
  - engine: modal
    name: tight snare
    volume_db: 5
    velocity_sensing: 1.8
    key_tracking: 0
    reference_hz: 222
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 250], [0.025, 70], [0.1, 0]], forced_release: false}
    keys: [40, 40]
    fade_in_s: 0.0002
    modes: [[1, 0, 0.8], [1.52, -10, 1.3], [1.8, -6, 0.5], [2.2, -12, 1.2], [2.45, -12, 0.7], [2.83, -15, 1.3],
      [3.3, -13, 0.8], [3.7, -16, 1], [4.3, -15, 0.6], [4.9, -18, 0.9], [5.7, -17, 0.5], [6.6, -20, 0.6]]
    decay_s: 0.21
    decay_stretch: 0
    mallet: {cutoff_hz: 4000, velocity_octaves: 2}
  - engine: add
    name: its wires
    volume_db: 1
    velocity_sensing: 1.6
    key_tracking: 0
    amp_envelope: {points: [[0, 0.3], [0.003, 1], [0.05, 0.5], [0.16, 0]], forced_release: false}
    filter: {type: lowpass, cutoff_hz: 10500, q: 0.8, velocity_octaves: 1.3}
    filter_envelope: {points: [[0, 0.3], [0.3, -0.6]], forced_release: false}
    keys: [40, 40]
    joins_previous: true
    fade_in_s: 0.0002
    voices:
      - wave: white_noise
        pan: -0.3
        filter: {type: highpass, cutoff_hz: 1800, q: 0.6}
      - wave: pink_noise
        pan: 0.3
        filter: {type: highpass, cutoff_hz: 450}
  - engine: modal
    name: side stick
    volume_db: 5
    velocity_sensing: 1.8
    key_tracking: 0
    reference_hz: 230
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    keys: [37, 37]
    fade_in_s: 0.0002
    body: plate
    count: 56
    top_ratio: 45
    slope_db: 0
    decay_s: 0.17
    decay_stretch: 0
    treble_decay_s: 0.35
    mallet: {cutoff_hz: 20000, velocity_octaves: 1.7}
    resonance: {points: [[200, -8], [350, -14], [560, -1], [800, -9], [1300, 2], [2000, -3], [5000, -7], [10000, -17]]}
  - engine: add
    name: clap
    volume_db: 11
    velocity_sensing: 1.8
    pan: -0.15
    key_tracking: 0
    amp_envelope:
      points: [[0, 0.7], [0.002, 0.7], [0.007, 0.1], [0.001, 0.9], [0.01, 0.1], [0.001, 1], [0.025, 0.35], [0.19, 0]]
      forced_release: false
    filter: {type: lowpass, cutoff_hz: 12000, velocity_octaves: 1.5}
    keys: [39, 39]
    fade_in_s: 0.0002
    voices:
      - wave: white_noise
        pan: -0.2
        filter: {type: bandpass, cutoff_hz: 1150, q: 2}
      - wave: white_noise
        volume_db: -5
        pan: 0.3
        filter: {type: bandpass, cutoff_hz: 2400, q: 1}
  - engine: modal
    name: closed hi-hat
    volume_db: -5
    velocity_sensing: 1.8
    pan: 0.3
    key_tracking: 0
    reference_hz: 310
    amp_envelope: {points: [[0, 0.5], [0.003, 1], [0.17, 1], [0.13, 0]], forced_release: false}
    keys: [42, 42]
    fade_in_s: 0.0002
    body: plate
    count: 128
    top_ratio: 56
    slope_db: 0
    decay_s: 0.3
    decay_stretch: 0
    treble_decay_s: 12
    mallet: {cutoff_hz: 22000, q: 0.6, velocity_octaves: 1.2}
    resonance: {points: [[300, -9], [1000, -14], [2500, -11], [4500, -3], [8000, 0], [13000, 1], [17500, -3]]}
    unevenness_db: 6
  - engine: modal
    name: pedal hi-hat
    volume_db: -2
    velocity_sensing: 1.8
    pan: 0.3
    key_tracking: 0
    reference_hz: 310
    amp_envelope: {points: [[0, 0.1], [0.012, 1], [0.13, 1], [0.06, 0]], forced_release: false}
    keys: [44, 44]
    fade_in_s: 0.0002
    body: plate
    count: 128
    top_ratio: 56
    slope_db: 0
    decay_s: 0.21
    decay_stretch: 0
    treble_decay_s: 12
    mallet: {cutoff_hz: 22000, q: 0.6, velocity_octaves: 1.2}
    resonance: {points: [[300, -1], [700, -8], [2000, -9], [4500, -2], [8000, 0], [13000, -2], [17500, -9]]}
    unevenness_db: 6
  - engine: modal
    name: open hi-hat
    volume_db: -8
    velocity_sensing: 1.8
    pan: 0.3
    key_tracking: 0
    reference_hz: 310
    amp_envelope: {points: [[0, 1], [0.003, 1], [0.03, 0.75], [1.5, 0.6], [0.7, 0]], forced_release: false}
    amp_lfo: {shape: random, rate_hz: 70, depth: 0.35}
    keys: [46, 46]
    fade_in_s: 0.0002
    body: plate
    count: 192
    top_ratio: 56
    slope_db: 0
    decay_s: 3.4
    decay_stretch: 0
    treble_decay_s: 25
    mallet: {cutoff_hz: 22000, q: 0.6, velocity_octaves: 1.2}
    resonance: {points: [[300, -9], [550, -3], [1100, -9], [2500, -7], [4500, -1], [8000, 0], [13000, -1], [17500, -7]]}
    unevenness_db: 6
  - engine: modal
    name: crash
    velocity_sensing: 1.8
    pan: 0.35
    key_tracking: 0
    reference_hz: 340
    amp_envelope: {points: [[0, 0.6], [0.012, 1], [3.3, 0.8], [1.7, 0]], forced_release: false}
    keys: [49, 49]
    fade_in_s: 0.0002
    body: plate
    count: 144
    top_ratio: 46
    slope_db: 0
    decay_s: 7
    decay_stretch: 0
    treble_decay_s: 18
    mallet: {cutoff_hz: 19000, q: 0.5, velocity_octaves: 1.5}
    twin: {detune_cents: 9, level_db: 0, decay_factor: 0.6}
    resonance: {points: [[330, -9], [550, -3], [1200, -7], [3000, 0], [6000, 0], [10000, -5], [16000, -14]]}
    unevenness_db: 4
    stereo_spread: 0.6
  - engine: modal
    name: large crash
    volume_db: -1
    velocity_sensing: 1.8
    pan: -0.4
    key_tracking: 0
    reference_hz: 265
    amp_envelope: {points: [[0, 0.6], [0.012, 1], [3.3, 0.8], [1.7, 0]], forced_release: false}
    keys: [57, 57]
    fade_in_s: 0.0002
    body: plate
    count: 144
    top_ratio: 53
    slope_db: 0
    decay_s: 8
    decay_stretch: 0
    treble_decay_s: 13
    mallet: {cutoff_hz: 19000, q: 0.5, velocity_octaves: 1.5}
    twin: {detune_cents: 9, level_db: 0, decay_factor: 0.6}
    resonance: {points: [[330, -9], [550, -3], [1200, -7], [3000, 0], [6000, 0], [10000, -5], [16000, -14]]}
    unevenness_db: 4
    stereo_spread: 0.6
  - engine: modal
    name: splash
    volume_db: -1
    velocity_sensing: 1.8
    pan: -0.2
    key_tracking: 0
    reference_hz: 620
    amp_envelope: {points: [[0, 0.7], [0.006, 1], [1.2, 0.7], [0.7, 0]], forced_release: false}
    keys: [55, 55]
    fade_in_s: 0.0002
    body: plate
    count: 96
    top_ratio: 27
    slope_db: 0
    decay_s: 2.2
    decay_stretch: 0
    treble_decay_s: 12
    mallet: {cutoff_hz: 19000, q: 0.5, velocity_octaves: 1.5}
    twin: {detune_cents: 9, level_db: 0, decay_factor: 0.6}
    resonance: {points: [[600, -8], [2000, -5], [6000, 0], [10000, -2], [17000, -10]]}
    unevenness_db: 4
    stereo_spread: 0.6
  - engine: modal
    name: china
    volume_db: -1
    velocity_sensing: 1.8
    pan: -0.5
    key_tracking: 0
    reference_hz: 430
    amp_envelope: {points: [[0, 0.7], [0.008, 1], [0.25, 0.6], [1.6, 0.45], [1, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 35], [0.5, 0]], forced_release: false}
    keys: [52, 52]
    fade_in_s: 0.0002
    body: plate
    count: 112
    top_ratio: 32
    slope_db: 0
    decay_s: 3.6
    decay_stretch: 0
    treble_decay_s: 9
    mallet: {cutoff_hz: 19000, q: 0.5, velocity_octaves: 1.5}
    twin: {detune_cents: 9, level_db: 0, decay_factor: 0.6}
    resonance: {points: [[430, -10], [1000, -4], [2400, 2], [5000, -1], [9000, -7], [14000, -16]]}
    unevenness_db: 8
    stereo_spread: 0.6
  - engine: modal
    name: ride
    volume_db: -5
    velocity_sensing: 1.8
    pan: -0.35
    key_tracking: 0
    reference_hz: 290
    amp_envelope: {points: [[0, 1], [0.003, 1], [0.02, 0.6], [0.15, 0.4], [1.6, 0.25], [1, 0]], forced_release: false}
    keys: [51, 51]
    fade_in_s: 0.0002
    body: plate
    count: 144
    top_ratio: 55
    slope_db: 0
    decay_stretch: 0
    treble_decay_s: 12
    mallet: {cutoff_hz: 22000, q: 0.6, velocity_octaves: 1.2}
    resonance: {points: [[290, -4], [450, -3], [1200, -12], [3300, 0], [5500, -2], [9000, 0], [16000, -7]]}
    unevenness_db: 9
    stereo_spread: 0.5
  - engine: modal
    name: flat ride
    volume_db: -5
    velocity_sensing: 1.8
    pan: -0.2
    key_tracking: 0
    reference_hz: 350
    amp_envelope: {points: [[0, 1], [0.003, 1], [0.02, 0.6], [0.15, 0.4], [1.6, 0.25], [1, 0]], forced_release: false}
    keys: [59, 59]
    fade_in_s: 0.0002
    body: plate
    count: 144
    top_ratio: 48
    slope_db: 0
    decay_stretch: 0
    treble_decay_s: 12
    mallet: {cutoff_hz: 22000, q: 0.6, velocity_octaves: 1.2}
    resonance: {points: [[350, -6], [650, -1], [1400, -12], [3500, -6], [6000, -1], [10500, 0], [17000, -6]]}
    unevenness_db: 9
    stereo_spread: 0.5
  - engine: modal
    name: ride bell
    volume_db: -7
    velocity_sensing: 1.8
    pan: -0.35
    key_tracking: 0
    reference_hz: 290
    amp_envelope: {points: [[0, 1], [0.003, 1], [0.04, 0.65], [2.4, 0.45], [1.2, 0]], forced_release: false}
    keys: [53, 53]
    fade_in_s: 0.0002
    body: plate
    count: 144
    top_ratio: 55
    modes: [[1.3, -22, 1], [2.5, -11, 1], [3.9, -20, 1], [5.1, -12, 1], [8.4, -3, 1], [8.47, -9, 1], [10.1, 0, 1],
      [10.9, -10, 0.8], [12.5, -4, 1], [14.3, -12, 0.7], [16.6, -5, 0.8], [18.2, -12, 0.6], [19.9, -7, 0.8],
      [22.7, -10, 0.6], [24.4, -9, 0.7], [27.1, -12, 0.5], [29.5, -10, 0.6], [31.6, -14, 0.2], [34.3, -11, 0.4],
      [37.7, -13, 0.1], [40.2, -14, 0.3], [43.9, -13, 0.05], [47.3, -16, 0.2], [52.1, -15, 0.03]]
    slope_db: 0
    decay_stretch: 0
    treble_decay_s: 12
    mallet: {cutoff_hz: 22000, q: 0.6, velocity_octaves: 1.2}
    stereo_spread: 0.5
  - engine: add
    name: stick on a tom
    volume_db: 1
    velocity_sensing: 1.8
    key_tracking: 0
    amp_envelope: {points: [[0, 1], [0.002, 1], [0.012, 0.35], [0.13, 0]], forced_release: false}
    filter: {type: lowpass, cutoff_hz: 8000, velocity_octaves: 2.5}
    keys: [41, 50]
    fade_in_s: 0.0002
    voices:
      - wave: pink_noise
        filter: {type: highpass, cutoff_hz: 300}
  - engine: modal
    name: floor toms
    volume_db: 3
    velocity_sensing: 1.8
    pan: -0.35
    key_tracking: 1.5
    reference_hz: 770
    amp_envelope: {points: [[0, 1], [1, 1], [0.5, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 480], [0.05, 230], [0.15, 80], [0.35, 0]], forced_release: false}
    keys: [41, 43]
    joins_previous: true
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.5, -9, 0.55], [1.87, -10, 0.5], [2.14, -13, 0.35], [2.45, -14, 0.25], [2.78, -16, 0.3],
      [3.2, -15, 0.2], [3.55, -18, 0.2], [4.1, -17, 0.15], [4.7, -20, 0.15], [5.5, -19, 0.1]]
    decay_s: 1.4
    decay_stretch: 0
    mallet: {cutoff_hz: 2000, velocity_octaves: 2.5}
  - engine: modal
    name: middle toms
    volume_db: 2
    velocity_sensing: 1.8
    key_tracking: 1.5
    reference_hz: 770
    amp_envelope: {points: [[0, 1], [1, 1], [0.5, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 480], [0.05, 230], [0.15, 80], [0.35, 0]], forced_release: false}
    keys: [45, 47]
    joins_previous: true
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.5, -9, 0.55], [1.87, -10, 0.5], [2.14, -13, 0.35], [2.45, -14, 0.25], [2.78, -16, 0.3],
      [3.2, -15, 0.2], [3.55, -18, 0.2], [4.1, -17, 0.15], [4.7, -20, 0.15], [5.5, -19, 0.1]]
    decay_s: 1.15
    decay_stretch: 0
    mallet: {cutoff_hz: 2000, velocity_octaves: 2.5}
  - engine: modal
    name: high toms
    volume_db: 3
    velocity_sensing: 1.8
    pan: 0.3
    key_tracking: 1.5
    reference_hz: 840
    amp_envelope: {points: [[0, 1], [1, 1], [0.5, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 480], [0.05, 230], [0.15, 80], [0.35, 0]], forced_release: false}
    keys: [48, 50]
    joins_previous: true
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.5, -9, 0.55], [1.87, -10, 0.5], [2.14, -13, 0.35], [2.45, -14, 0.25], [2.78, -16, 0.3],
      [3.2, -15, 0.2], [3.55, -18, 0.2], [4.1, -17, 0.15], [4.7, -20, 0.15], [5.5, -19, 0.1]]
    decay_s: 0.95
    decay_stretch: 0
    mallet: {cutoff_hz: 2000, velocity_octaves: 2.5}
  - engine: add
    name: fingers on a skin
    volume_db: -2
    velocity_sensing: 1.8
    key_tracking: 0
    amp_envelope: {points: [[0, 1], [0.002, 1], [0.035, 0]], forced_release: false}
    filter: {type: lowpass, cutoff_hz: 8000, velocity_octaves: 2.5}
    keys: [60, 64]
    fade_in_s: 0.0002
    voices:
      - wave: pink_noise
        filter: {type: highpass, cutoff_hz: 300}
  - engine: modal
    name: high bongo
    volume_db: 3
    velocity_sensing: 1.8
    pan: 0.4
    key_tracking: 0
    reference_hz: 490
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 130], [0.03, 0]], forced_release: false}
    keys: [60, 60]
    joins_previous: true
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.5, -9, 0.55], [1.87, -10, 0.5], [2.14, -13, 0.35], [2.45, -14, 0.25], [2.78, -16, 0.3],
      [3.2, -15, 0.2], [3.55, -18, 0.2], [4.1, -17, 0.15], [4.7, -20, 0.15], [5.5, -19, 0.1]]
    decay_s: 0.19
    decay_stretch: 0
    mallet: {cutoff_hz: 8000, velocity_octaves: 2.5}
  - engine: modal
    name: low bongo
    volume_db: 4
    velocity_sensing: 1.8
    pan: 0.3
    key_tracking: 0
    reference_hz: 355
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 130], [0.03, 0]], forced_release: false}
    keys: [61, 61]
    joins_previous: true
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.5, -9, 0.55], [1.87, -10, 0.5], [2.14, -13, 0.35], [2.45, -14, 0.25], [2.78, -16, 0.3],
      [3.2, -15, 0.2], [3.55, -18, 0.2], [4.1, -17, 0.15], [4.7, -20, 0.15], [5.5, -19, 0.1]]
    decay_s: 0.26
    decay_stretch: 0
    mallet: {cutoff_hz: 8000, velocity_octaves: 2.5}
  - engine: modal
    name: muted conga
    volume_db: 2
    velocity_sensing: 1.8
    pan: -0.3
    key_tracking: 0
    reference_hz: 320
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 130], [0.03, 0]], forced_release: false}
    keys: [62, 62]
    joins_previous: true
    fade_in_s: 0.0002
    modes: [[1, -3, 0.6], [1.6, -2, 0.8], [2.15, 0, 1], [2.7, -1, 1], [3.2, -5, 1], [3.9, -7, 0.8], [4.8, -10, 0.8]]
    decay_s: 0.15
    decay_stretch: 0
    mallet: {cutoff_hz: 8000, velocity_octaves: 2.5}
  - engine: modal
    name: open conga
    volume_db: 4
    velocity_sensing: 1.8
    pan: -0.3
    key_tracking: 0
    reference_hz: 285
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 130], [0.03, 0]], forced_release: false}
    keys: [63, 63]
    joins_previous: true
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.5, -9, 0.55], [1.87, -10, 0.5], [2.14, -13, 0.35], [2.45, -14, 0.25], [2.78, -16, 0.3],
      [3.2, -15, 0.2], [3.55, -18, 0.2], [4.1, -17, 0.15], [4.7, -20, 0.15], [5.5, -19, 0.1]]
    decay_s: 0.52
    decay_stretch: 0
    mallet: {cutoff_hz: 8000, velocity_octaves: 2.5}
  - engine: modal
    name: low conga
    volume_db: 3
    velocity_sensing: 1.8
    pan: -0.4
    key_tracking: 0
    reference_hz: 205
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 130], [0.03, 0]], forced_release: false}
    keys: [64, 64]
    joins_previous: true
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.5, -9, 0.55], [1.87, -10, 0.5], [2.14, -13, 0.35], [2.45, -14, 0.25], [2.78, -16, 0.3],
      [3.2, -15, 0.2], [3.55, -18, 0.2], [4.1, -17, 0.15], [4.7, -20, 0.15], [5.5, -19, 0.1]]
    decay_s: 0.56
    decay_stretch: 0
    mallet: {cutoff_hz: 8000, velocity_octaves: 2.5}
  - engine: modal
    name: high timbale
    volume_db: 3
    velocity_sensing: 1.8
    pan: -0.3
    key_tracking: 0
    reference_hz: 275
    amp_envelope: {points: [[0, 1], [1, 1], [0.5, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 70], [0.08, 0]], forced_release: false}
    keys: [65, 65]
    fade_in_s: 0.0002
    body: plate
    count: 48
    top_ratio: 34
    slope_db: -3
    decay_s: 0.9
    decay_stretch: 0
    treble_decay_s: 0.3
    mallet: {cutoff_hz: 20000, velocity_octaves: 1.7}
    resonance: {points: [[280, 0], [400, -6], [900, -3], [3000, -3], [9000, -10]]}
    unevenness_db: 5
  - engine: modal
    name: low timbale
    volume_db: 4
    velocity_sensing: 1.8
    pan: -0.15
    key_tracking: 0
    reference_hz: 200
    amp_envelope: {points: [[0, 1], [1, 1], [0.5, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 70], [0.08, 0]], forced_release: false}
    keys: [66, 66]
    fade_in_s: 0.0002
    body: plate
    count: 48
    top_ratio: 42
    slope_db: -3
    decay_s: 0.9
    decay_stretch: 0
    treble_decay_s: 0.3
    mallet: {cutoff_hz: 20000, velocity_octaves: 1.7}
    resonance: {points: [[280, 0], [400, -6], [900, -3], [3000, -3], [9000, -10]]}
    unevenness_db: 5
  - engine: modal
    name: open surdo
    volume_db: 5
    velocity_sensing: 1.8
    pan: -0.15
    key_tracking: 0
    reference_hz: 78
    amp_envelope: {points: [[0, 1], [1, 1], [0.5, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 250], [0.025, 70], [0.1, 0]], forced_release: false}
    keys: [87, 87]
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.5, -9, 0.55], [1.87, -10, 0.5], [2.14, -13, 0.35], [2.45, -14, 0.25], [2.78, -16, 0.3],
      [3.2, -15, 0.2], [3.55, -18, 0.2], [4.1, -17, 0.15], [4.7, -20, 0.15], [5.5, -19, 0.1]]
    decay_s: 1.3
    decay_stretch: 0
    mallet: {cutoff_hz: 8000, velocity_octaves: 2.5}
  - engine: modal
    name: muted surdo
    volume_db: 6
    velocity_sensing: 1.8
    pan: -0.15
    key_tracking: 0
    reference_hz: 88
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 250], [0.025, 70], [0.1, 0]], forced_release: false}
    keys: [86, 86]
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.5, -9, 0.55], [1.87, -10, 0.5], [2.14, -13, 0.35], [2.45, -14, 0.25], [2.78, -16, 0.3],
      [3.2, -15, 0.2], [3.55, -18, 0.2], [4.1, -17, 0.15], [4.7, -20, 0.15], [5.5, -19, 0.1]]
    decay_s: 0.3
    decay_stretch: 0
    mallet: {cutoff_hz: 8000, velocity_octaves: 2.5}
  - engine: add
    name: muted cuica
    volume_db: 1
    velocity_sensing: 1.8
    pan: -0.35
    key_tracking: 0
    reference_hz: 620
    amp_envelope: {points: [[0, 0], [0.03, 1], [0.07, 0.9], [0.13, 0]], forced_release: false}
    pitch_envelope: {points: [[0, -450], [0.05, 0], [0.05, 60], [0.12, -200]], forced_release: false}
    pitch_lfo: {shape: random, rate_hz: 90, depth_cents: 25}
    filter: {type: lowpass, cutoff_hz: 3500, velocity_octaves: 2}
    keys: [78, 78]
    fade_in_s: 0.0002
    voices:
      - {harmonics: [1, 0.3, 0.12, 0.06, 0.03, 0.015]}
  - engine: add
    name: open cuica
    volume_db: -1
    velocity_sensing: 1.8
    pan: -0.35
    key_tracking: 0
    reference_hz: 280
    amp_envelope: {points: [[0, 0], [0.04, 1], [0.2, 0.9], [0.3, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 300], [0.05, 500], [0.12, 0], [0.3, -250]], forced_release: false}
    pitch_lfo: {shape: random, rate_hz: 90, depth_cents: 25}
    filter: {type: lowpass, cutoff_hz: 3500, velocity_octaves: 2}
    keys: [79, 79]
    fade_in_s: 0.0002
    voices:
      - {harmonics: [1, 0.3, 0.12, 0.06, 0.03, 0.015]}
  - engine: modal
    name: cowbell
    volume_db: 2
    velocity_sensing: 1.8
    pan: 0.25
    key_tracking: 0
    reference_hz: 490
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    keys: [56, 56]
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.36, -5, 0.8], [2.06, -9, 0.7], [2.72, -8, 0.7], [3.5, -11, 0.5], [4.35, -5, 0.5],
      [5.3, -9, 0.4], [6.6, -7, 0.4], [7.7, -10, 0.3], [9.3, -8, 0.3], [11.2, -11, 0.2], [13.4, -10, 0.2],
      [16.1, -12, 0.15], [18.7, -13, 0.1], [21.6, -15, 0.1]]
    decay_s: 0.42
    decay_stretch: 0
    mallet: {cutoff_hz: 20000, velocity_octaves: 1.7}
  - engine: modal
    name: high agogo
    volume_db: -1
    velocity_sensing: 1.8
    pan: -0.45
    key_tracking: 0
    reference_hz: 1180
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    keys: [67, 67]
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.04, -12, 0.7], [2.31, -7, 0.7], [3.72, -4, 0.6], [5.2, -8, 0.4], [6.9, -8, 0.3],
      [8.8, -12, 0.2], [11.3, -13, 0.1]]
    decay_s: 0.55
    decay_stretch: 0
    mallet: {cutoff_hz: 20000, velocity_octaves: 1.7}
  - engine: modal
    name: low agogo
    volume_db: -1
    velocity_sensing: 1.8
    pan: -0.35
    key_tracking: 0
    reference_hz: 880
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    keys: [68, 68]
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.04, -12, 0.7], [2.31, -7, 0.7], [3.72, -4, 0.6], [5.2, -8, 0.4], [6.9, -8, 0.3],
      [8.8, -12, 0.2], [11.3, -13, 0.1]]
    decay_s: 0.65
    decay_stretch: 0
    mallet: {cutoff_hz: 20000, velocity_octaves: 1.7}
  - engine: modal
    name: metronome bell
    volume_db: 2
    velocity_sensing: 1.8
    key_tracking: 0
    reference_hz: 2090
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    keys: [34, 34]
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.04, -12, 0.7], [2.31, -7, 0.7], [3.72, -4, 0.6], [5.2, -8, 0.4], [6.9, -8, 0.3],
      [8.8, -12, 0.2], [11.3, -13, 0.1]]
    decay_s: 0.7
    decay_stretch: 0
    mallet: {cutoff_hz: 20000, velocity_octaves: 1.7}
  - engine: modal
    name: open triangle
    volume_db: -6
    velocity_sensing: 1.8
    pan: -0.5
    key_tracking: 0
    reference_hz: 1420
    amp_envelope: {points: [[0, 1], [1.6, 1], [0.9, 0]], forced_release: false}
    keys: [81, 81]
    fade_in_s: 0.0002
    modes: [[1, -17, 1], [1.98, -11, 1], [2.75, -8, 0.9], [3.07, -12, 1], [4.02, -3, 0.8], [4.9, -6, 0.8],
      [5.61, 0, 0.7], [6.35, -5, 0.6], [7.4, -1, 0.6], [7.92, -4, 0.5], [9.1, -6, 0.4], [10.3, -8, 0.3]]
    decay_s: 3
    decay_stretch: 0
    treble_decay_s: 30
    mallet: {cutoff_hz: 22000, q: 0.6, velocity_octaves: 1.2}
  - engine: modal
    name: muted triangle
    velocity_sensing: 1.8
    pan: -0.5
    key_tracking: 0
    reference_hz: 1420
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    keys: [80, 80]
    fade_in_s: 0.0002
    modes: [[1, -17, 1], [1.98, -11, 1], [2.75, -8, 0.9], [3.07, -12, 1], [4.02, -3, 0.8], [4.9, -6, 0.8],
      [5.61, 0, 0.7], [6.35, -5, 0.6], [7.4, -1, 0.6], [7.92, -4, 0.5], [9.1, -6, 0.4], [10.3, -8, 0.3]]
    decay_s: 0.36
    decay_stretch: 0
    treble_decay_s: 30
    mallet: {cutoff_hz: 22000, q: 0.6, velocity_octaves: 1.2}
  - engine: modal
    name: tambourine
    volume_db: 3
    velocity_sensing: 1.8
    pan: -0.3
    key_tracking: 0
    reference_hz: 2500
    amp_envelope:
      points: [[0, 0.4], [0.008, 1], [0.025, 0.5], [0.006, 0.85], [0.05, 0.55], [0.15, 0.5], [0.15, 0]]
      forced_release: false
    keys: [54, 54]
    fade_in_s: 0.0002
    body: plate
    count: 96
    top_ratio: 6.4
    slope_db: 0
    decay_s: 0.55
    decay_stretch: 0
    treble_decay_s: 12
    mallet: {cutoff_hz: 22000, q: 0.6, velocity_octaves: 1.2}
    resonance: {points: [[2500, -16], [4300, -9], [5300, 0], [6500, -5], [8500, 0], [11500, 0], [16000, -9]]}
    unevenness_db: 9
  - engine: modal
    name: sleigh bells
    volume_db: 3
    velocity_sensing: 1.8
    pan: 0.35
    key_tracking: 0
    reference_hz: 2500
    amp_envelope: {points: [[0, 0.1], [0.04, 1], [0.5, 0.8], [0.5, 0]], forced_release: false}
    amp_lfo: {shape: decay, rate_hz: 38, depth_randomness: 0.6, rate_randomness_octaves: 1, depth: 0.6}
    keys: [83, 83]
    fade_in_s: 0.0002
    body: plate
    count: 56
    top_ratio: 5
    slope_db: 0
    decay_s: 1.7
    decay_stretch: 0
    treble_decay_s: 12
    mallet: {cutoff_hz: 22000, q: 0.6, velocity_octaves: 1.2}
    resonance: {points: [[2500, -16], [4300, -9], [5300, 0], [6500, -5], [8500, 0], [11500, 0], [16000, -9]]}
    unevenness_db: 9
  - engine: modal
    name: bell tree
    velocity_sensing: 1.8
    pan: 0.45
    key_tracking: 0
    reference_hz: 2500
    amp_envelope: {points: [[0, 0.3], [0.1, 1], [1.2, 1], [1.8, 0]], forced_release: false}
    amp_lfo: {shape: decay, rate_hz: 24, fade_out_s: 2, rate_randomness_octaves: 0.7, depth: 0.4}
    filter: {type: bandpass, cutoff_hz: 12000, q: 2.5, velocity_octaves: 0.4}
    filter_envelope: {points: [[0, 0.2], [1.1, -1.3]], forced_release: false}
    keys: [84, 84]
    fade_in_s: 0.0002
    body: plate
    count: 40
    top_ratio: 6.4
    slope_db: 0
    decay_s: 8
    decay_stretch: 0
    treble_decay_s: 40
    unevenness_db: 9
  - engine: modal
    name: high wood block
    volume_db: 5
    velocity_sensing: 1.8
    pan: 0.45
    key_tracking: 0
    reference_hz: 860
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    keys: [76, 76]
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.47, -12, 0.5], [2.13, -7, 0.5], [2.9, -10, 0.4], [3.8, -8, 0.3], [5.1, -10, 0.25],
      [6.7, -10, 0.2], [8.5, -13, 0.15]]
    decay_s: 0.13
    decay_stretch: 0
    mallet: {cutoff_hz: 20000, velocity_octaves: 1.7}
  - engine: modal
    name: low wood block
    volume_db: 6
    velocity_sensing: 1.8
    pan: 0.35
    key_tracking: 0
    reference_hz: 610
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    keys: [77, 77]
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.47, -12, 0.5], [2.13, -7, 0.5], [2.9, -10, 0.4], [3.8, -8, 0.3], [5.1, -10, 0.25],
      [6.7, -10, 0.2], [8.5, -13, 0.15]]
    decay_s: 0.15
    decay_stretch: 0
    mallet: {cutoff_hz: 20000, velocity_octaves: 1.7}
  - engine: modal
    name: claves
    volume_db: 6
    velocity_sensing: 1.8
    pan: 0.25
    key_tracking: 0
    reference_hz: 2350
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    keys: [75, 75]
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [0.48, -14, 0.3], [2.68, -15, 0.3], [4.9, -20, 0.15]]
    decay_s: 0.12
    decay_stretch: 0
    mallet: {cutoff_hz: 20000, velocity_octaves: 1.7}
  - engine: modal
    name: square and metronome clicks
    volume_db: 6
    velocity_sensing: 1.8
    transpose_semitones: 302
    key_tracking: 8
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    keys: [32, 33]
    fade_in_s: 0.0002
    modes: [[1, 0, 1], [1.47, -12, 0.5], [2.13, -7, 0.5], [2.9, -10, 0.4], [3.8, -8, 0.3], [5.1, -10, 0.25],
      [6.7, -10, 0.2], [8.5, -13, 0.15]]
    decay_s: 0.04
    decay_stretch: 0
    mallet: {cutoff_hz: 20000, velocity_octaves: 1.7}
  - engine: modal
    name: sticks
    volume_db: 6
    velocity_sensing: 1.8
    key_tracking: 0
    reference_hz: 1400
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    keys: [31, 31]
    fade_in_s: 0.0002
    body: plate
    count: 16
    top_ratio: 6.5
    slope_db: 0
    decay_s: 0.07
    decay_stretch: 0
    treble_decay_s: 0.35
    mallet: {cutoff_hz: 20000, velocity_octaves: 1.7}
  - engine: modal
    name: castanets
    volume_db: 3
    velocity_sensing: 1.8
    pan: 0.35
    key_tracking: 0
    reference_hz: 1850
    amp_envelope: {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
    keys: [85, 85]
    fade_in_s: 0.0002
    body: plate
    count: 8
    top_ratio: 4.6
    slope_db: -5
    decay_s: 0.06
    decay_stretch: 0
    treble_decay_s: 0.35
    mallet: {cutoff_hz: 20000, velocity_octaves: 1.7}
  - engine: modal
    name: vibraslap
    volume_db: 3
    velocity_sensing: 1.8
    pan: -0.45
    key_tracking: 0
    reference_hz: 700
    amp_envelope: {points: [[0, 1], [0.9, 1], [0.7, 0]], forced_release: false}
    amp_lfo: {shape: fast_decay, rate_hz: 27, rate_randomness_octaves: 0.1, depth: 0.92}
    keys: [58, 58]
    fade_in_s: 0.0002
    body: plate
    count: 96
    top_ratio: 15
    slope_db: 0
    decay_s: 2.4
    decay_stretch: 0
    treble_decay_s: 12
    mallet: {cutoff_hz: 20000, velocity_octaves: 1.7}
    resonance: {points: [[700, -3], [1400, -11], [2500, 2], [3600, -5], [5500, -1], [10500, -10]]}
  - engine: add
    name: short guiro
    volume_db: 11
    velocity_sensing: 1.8
    pan: 0.4
    key_tracking: 0
    amp_envelope: {points: [[0, 0.6], [0.03, 1], [0.025, 0.9], [0.05, 0]], forced_release: false}
    amp_lfo: {shape: fast_decay, rate_hz: 105, depth: 0.95}
    filter: {type: lowpass, cutoff_hz: 11000, velocity_octaves: 1.5}
    keys: [73, 73]
    fade_in_s: 0.0002
    voices:
      - wave: white_noise
        filter: {type: bandpass, cutoff_hz: 1250, q: 7}
      - wave: white_noise
        volume_db: 1
        filter: {type: bandpass, cutoff_hz: 3800, q: 2.5}
  - engine: add
    name: long guiro
    volume_db: 6
    velocity_sensing: 1.8
    pan: 0.4
    key_tracking: 0
    amp_envelope: {points: [[0, 0.8], [0.1, 0.6], [0.25, 1], [0.07, 0]], forced_release: false}
    amp_lfo: {shape: fast_decay, rate_hz: 48, rate_randomness_octaves: 0.2, depth: 0.95}
    filter: {type: lowpass, cutoff_hz: 11000, velocity_octaves: 1.5}
    keys: [74, 74]
    fade_in_s: 0.0002
    voices:
      - wave: white_noise
        filter: {type: bandpass, cutoff_hz: 1250, q: 7}
      - wave: white_noise
        volume_db: 1
        filter: {type: bandpass, cutoff_hz: 3800, q: 2.5}
  - engine: add
    name: maracas
    volume_db: 6
    velocity_sensing: 1.8
    pan: -0.45
    key_tracking: 0
    amp_envelope: {points: [[0, 0], [0.012, 0.3], [0.006, 1], [0.075, 0]], forced_release: false}
    amp_lfo: {shape: random, rate_hz: 300, depth: 0.6}
    filter: {type: lowpass, cutoff_hz: 22000, q: 0.6, velocity_octaves: 1.2}
    keys: [70, 70]
    fade_in_s: 0.0002
    voices:
      - wave: white_noise
        filter: {type: bandpass, cutoff_hz: 7500, q: 1.2, stages: 2}
  - engine: add
    name: cabasa
    volume_db: 5
    velocity_sensing: 1.8
    pan: -0.3
    key_tracking: 0
    amp_envelope: {points: [[0, 0], [0.025, 1], [0.015, 0.8], [0.08, 0]], forced_release: false}
    amp_lfo: {shape: random, rate_hz: 300, depth: 0.6}
    filter: {type: lowpass, cutoff_hz: 22000, q: 0.6, velocity_octaves: 1.2}
    keys: [69, 69]
    fade_in_s: 0.0002
    voices:
      - wave: white_noise
        filter: {type: highpass, cutoff_hz: 6500}
  - engine: add
    name: shaker
    volume_db: 3
    velocity_sensing: 1.8
    pan: 0.35
    key_tracking: 0
    amp_envelope: {points: [[0, 0], [0.035, 1], [0.03, 0.35], [0.2, 0]], forced_release: false}
    amp_lfo: {shape: random, rate_hz: 300, depth: 0.6}
    filter: {type: lowpass, cutoff_hz: 22000, q: 0.6, velocity_octaves: 1.2}
    keys: [82, 82]
    fade_in_s: 0.0002
    voices:
      - wave: white_noise
        filter: {type: bandpass, cutoff_hz: 7500, q: 1.2, stages: 2}
  - engine: add
    name: short whistle
    volume_db: -1
    velocity_sensing: 1.8
    pan: 0.4
    key_tracking: 0
    reference_hz: 2750
    amp_envelope: {points: [[0, 0], [0.008, 1], [0.1, 0.9], [0.04, 0]], forced_release: false}
    amp_lfo: {rate_hz: 42, depth: 0.55}
    pitch_envelope: {points: [[0, -150], [0.025, 0]], forced_release: false}
    pitch_lfo: {rate_hz: 42, depth_cents: 55}
    filter: {type: lowpass, cutoff_hz: 12000, velocity_octaves: 1.5}
    keys: [71, 71]
    fade_in_s: 0.0002
    voices:
      - {harmonics: [1, 0.08, 0.06]}
      - wave: white_noise
        volume_db: -12
        filter: {type: bandpass, cutoff_hz: 3000, q: 2}
  - engine: add
    name: long whistle
    volume_db: -1
    velocity_sensing: 1.8
    pan: 0.4
    key_tracking: 0
    reference_hz: 2450
    amp_envelope: {points: [[0, 0], [0.015, 1], [0.37, 0.9], [0.05, 0]], forced_release: false}
    amp_lfo: {rate_hz: 42, depth: 0.55}
    pitch_envelope: {points: [[0, -150], [0.025, 0]], forced_release: false}
    pitch_lfo: {rate_hz: 42, depth_cents: 55}
    filter: {type: lowpass, cutoff_hz: 12000, velocity_octaves: 1.5}
    keys: [72, 72]
    fade_in_s: 0.0002
    voices:
      - {harmonics: [1, 0.08, 0.06]}
      - wave: white_noise
        volume_db: -12
        filter: {type: bandpass, cutoff_hz: 3000, q: 2}
  - engine: add
    name: high Q
    volume_db: -1
    velocity_sensing: 1.8
    key_tracking: 0
    reference_hz: 120
    amp_envelope: {points: [[0, 1], [0.025, 1], [0.03, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 7000], [0.012, 2500], [0.025, 0]], forced_release: false}
    filter: {type: lowpass, cutoff_hz: 12000, velocity_octaves: 2}
    keys: [27, 27]
    fade_in_s: 0.0002
  - engine: add
    name: slap
    volume_db: 7
    velocity_sensing: 1.6
    key_tracking: 0
    amp_envelope: {points: [[0, 0.2], [0.008, 1], [0.015, 0.3], [0.2, 0]], forced_release: false}
    filter: {type: lowpass, cutoff_hz: 9000, q: 0.6, velocity_octaves: 1.3}
    filter_envelope: {points: [[0, 0.3], [0.3, -0.6]], forced_release: false}
    keys: [28, 28]
    fade_in_s: 0.0002
    voices:
      - wave: white_noise
        pan: -0.3
        filter: {type: highpass, cutoff_hz: 1800, q: 0.6}
      - wave: pink_noise
        pan: 0.3
        filter: {type: highpass, cutoff_hz: 450}
  - engine: add
    name: "scratch, pushed"
    volume_db: -6
    velocity_sensing: 1.8
    pan: -0.15
    key_tracking: 0
    reference_hz: 150
    amp_envelope: {points: [[0, 0], [0.02, 1], [0.05, 0.8], [0.06, 0]], forced_release: false}
    pitch_envelope: {points: [[0, -1500], [0.04, 400], [0.09, -1800]], forced_release: false}
    filter: {type: lowpass, cutoff_hz: 2200, q: 2.5, velocity_octaves: 1}
    filter_envelope: {points: [[0, -1.5], [0.04, 0.4], [0.09, -1.8]], forced_release: false}
    keys: [29, 29]
    fade_in_s: 0.0002
    voices:
      - {wave: saw}
      - {wave: white_noise, volume_db: 3}
  - engine: add
    name: "scratch, pulled"
    volume_db: -4
    velocity_sensing: 1.8
    pan: -0.15
    key_tracking: 0
    reference_hz: 150
    amp_envelope: {points: [[0, 0], [0.02, 1], [0.05, 0.8], [0.06, 0]], forced_release: false}
    pitch_envelope: {points: [[0, -2000], [0.09, 900]], forced_release: false}
    filter: {type: lowpass, cutoff_hz: 2200, q: 2.5, velocity_octaves: 1}
    filter_envelope: {points: [[0, -2], [0.09, 0.9]], forced_release: false}
    keys: [30, 30]
    fade_in_s: 0.0002
    voices:
      - {wave: saw}
      - {wave: white_noise, volume_db: 3}
effects:
  - {type: reverb, mix: 0.08, highpass_hz: 200, time_s: 0.6}
