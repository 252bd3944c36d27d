name: Drum kit
category: drums
description: An acoustic kit and Latin percussion on General MIDI's keys, with GS's extras from 27 to 87
volume_db: -9
drums: true
kit: single  # a key plays the first layer that holds it, and those that join that one
chokes: [[42, 44, 46], [29, 30], [71, 72], [73, 74], [78, 79], [80, 81], [86, 87]]
notes_per_key: 2  # two strokes on a cymbal mask what is left of those before them
controllers:
  mod_wheel: {cutoff_octaves: -3}  # a cloth over everything
# Drums ignore the key's release, so no envelope is forced to it. They are panned as the audience sees them.
layers:
  # Kicks: a head that is stretched by the blow and falls back to its pitch, and the slap of the beater.
  - &kick
    engine: add
    name: kick
    keys: [36, 36]
    volume_db: 4
    <<: &drum {key_tracking: 0, velocity_sensing: 1.8, instant_onset: true}
    reference_hz: 54
    amp_envelope: {points: [[0, 1], [0.02, 1], [0.25, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 2200], [0.01, 1000], [0.03, 300], [0.08, 0]], forced_release: false}
    filter: {cutoff_hz: 7000, velocity_octaves: 3}
    voices:
      - {wave: sine}
      - transpose_semitones: 14.4
        volume_db: -10
        amp_envelope: &thud {points: [[0, 1], [0.002, 1], [0.09, 0]], forced_release: false}
      - wave: white_noise
        filter: {type: bandpass, cutoff_hz: 3000, q: 0.9}
        amp_envelope: &tick {points: [[0, 1], [0.002, 1], [0.035, 0]], forced_release: false}
      - {wave: pink_noise, volume_db: -9, amp_envelope: *thud}
  - <<: *kick
    name: deep kick, with a felt beater
    keys: [35, 35]
    volume_db: 4
    reference_hz: 47
    amp_envelope: {points: [[0, 1], [0.025, 1], [0.33, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 1900], [0.014, 900], [0.04, 250], [0.1, 0]], forced_release: false}
    filter: {cutoff_hz: 3800, velocity_octaves: 3}

  # Snares: two heads, whose lowest modes are coupled into a pair and die first, and the wires under them.
  - &snare
    engine: modal
    name: snare
    keys: [38, 38]
    volume_db: 7
    <<: &struck
      <<: *drum
      decay_stretch: 0
      amp_envelope: &short {points: [[0, 1], [0.22, 1], [0.15, 0]], forced_release: false}
      mallet: {cutoff_hz: 20000, velocity_octaves: 1.7}
    reference_hz: 185
    modes: [[1, 0, 0.8], [1.52, -10, 1.3], [1.8, -6, 0.5], [2.2, -12, 1.2], [2.45, -12, 0.7], [2.83, -15, 1.3],
            [3.3, -13, 0.8], [3.7, -16, 1], [4.3, -15, 0.6], [4.9, -18, 0.9], [5.7, -17, 0.5], [6.6, -20, 0.6]]
    decay_s: 0.3
    pitch_envelope: &slacken {points: [[0, 250], [0.025, 70], [0.1, 0]], forced_release: false}
    mallet: {cutoff_hz: 4000, velocity_octaves: 2}
  - &wires
    engine: add
    name: its wires
    keys: [38, 38]
    volume_db: 2
    joins_previous: true
    <<: *drum
    velocity_sensing: 1.6  # a ghost note is mostly wires
    amp_envelope: {points: [[0, 0.3], [0.004, 1], [0.03, 0.65], [0.26, 0]], forced_release: false}
    filter: {cutoff_hz: 9000, q: 0.6, velocity_octaves: 1.3}
    filter_envelope: {points: [[0, 0.3], [0.3, -0.6]], forced_release: false}
    voices:
      - {wave: white_noise, pan: -0.3, filter: {type: highpass, cutoff_hz: 1800, q: 0.6}}
      - {wave: pink_noise, pan: 0.3, filter: {type: highpass, cutoff_hz: 450}}
  - {<<: *snare, name: tight snare, keys: [40, 40], volume_db: 5, reference_hz: 222, decay_s: 0.21}
  - <<: *wires
    keys: [40, 40]
    volume_db: 1
    amp_envelope: {points: [[0, 0.3], [0.003, 1], [0.05, 0.5], [0.16, 0]], forced_release: false}
    filter: {cutoff_hz: 10500, q: 0.8, velocity_octaves: 1.3}
  - &wood
    engine: modal
    name: side stick
    keys: [37, 37]
    volume_db: 5
    <<: *struck
    reference_hz: 230
    body: plate
    count: 56
    top_ratio: 45
    slope_db: 0
    resonance: {points: [[200, -8], [350, -14], [560, -1], [800, -9], [1300, 2], [2000, -3], [5000, -7], [10000, -17]]}
    decay_s: 0.17
    treble_decay_s: 0.35
  - engine: add
    name: clap  # several hands, never quite together
    keys: [39, 39]
    volume_db: 11
    <<: *drum
    pan: -0.15
    amp_envelope:
      points: [[0, 0.7], [0.002, 0.7], [0.007, 0.1], [0.001, 0.9], [0.01, 0.1], [0.001, 1], [0.025, 0.35], [0.19, 0]]
      forced_release: false
    filter: {cutoff_hz: 12000, velocity_octaves: 1.5}
    voices:
      - {wave: white_noise, pan: -0.2, filter: {type: bandpass, cutoff_hz: 1150, q: 2}}
      - {wave: white_noise, pan: 0.3, volume_db: -5, filter: {type: bandpass, cutoff_hz: 2400, q: 1}}

  # Cymbals are plates: so many modes that they merge into a hiss, from which the strongest stand out as metal.
  - &hat
    engine: modal
    name: closed hi-hat
    keys: [42, 42]
    volume_db: -5
    <<: *struck
    pan: 0.3
    reference_hz: 310
    body: plate
    count: 128
    top_ratio: 56
    slope_db: 0
    unevenness_db: 6
    resonance: {points: [[300, -9], [1000, -14], [2500, -11], [4500, -3], [8000, 0], [13000, 1], [17500, -3]]}
    decay_s: 0.3
    treble_decay_s: 12
    amp_envelope: {points: [[0, 0.5], [0.003, 1], [0.17, 1], [0.13, 0]], forced_release: false}
    mallet: &bright {cutoff_hz: 22000, q: 0.6, velocity_octaves: 1.2}
  - <<: *hat
    name: pedal hi-hat  # no stick: the plates meet, with a puff of air
    keys: [44, 44]
    volume_db: -2
    resonance: {points: [[300, -1], [700, -8], [2000, -9], [4500, -2], [8000, 0], [13000, -2], [17500, -9]]}
    decay_s: 0.21
    amp_envelope: {points: [[0, 0.1], [0.012, 1], [0.13, 1], [0.06, 0]], forced_release: false}
  - <<: *hat
    name: open hi-hat
    keys: [46, 46]
    volume_db: -8
    count: 192
    resonance: {points: [[300, -9], [550, -3], [1100, -9], [2500, -7], [4500, -1], [8000, 0], [13000, -1], [17500, -7]]}
    decay_s: 3.4
    treble_decay_s: 25
    amp_envelope: {points: [[0, 1], [0.003, 1], [0.03, 0.75], [1.5, 0.6], [0.7, 0]], forced_release: false}
    amp_lfo: {rate_hz: 70, shape: random, depth: 0.35}  # the loose plates rattle against each other
  - &crash
    engine: modal
    name: crash
    keys: [49, 49]
    volume_db: 0
    <<: *struck
    pan: 0.35
    reference_hz: 340
    body: plate
    count: 144
    top_ratio: 46
    slope_db: 0
    unevenness_db: 4
    twin: {detune_cents: 9, level_db: 0, decay_factor: 0.6}
    stereo_spread: 0.6
    resonance: {points: [[330, -9], [550, -3], [1200, -7], [3000, 0], [6000, 0], [10000, -5], [16000, -14]]}
    decay_s: 7
    treble_decay_s: 18
    amp_envelope: {points: [[0, 0.6], [0.012, 1], [3.3, 0.8], [1.7, 0]], forced_release: false}
    mallet: {cutoff_hz: 19000, q: 0.5, velocity_octaves: 1.5}
  - {<<: *crash, name: large crash, keys: [57, 57], volume_db: -1, pan: -0.4, reference_hz: 265, top_ratio: 53,
     decay_s: 8, treble_decay_s: 13}
  - <<: *crash
    name: splash
    keys: [55, 55]
    volume_db: -1
    pan: -0.2
    reference_hz: 620
    count: 96
    top_ratio: 27
    resonance: {points: [[600, -8], [2000, -5], [6000, 0], [10000, -2], [17000, -10]]}
    decay_s: 2.2
    treble_decay_s: 12
    amp_envelope: {points: [[0, 0.7], [0.006, 1], [1.2, 0.7], [0.7, 0]], forced_release: false}
  - <<: *crash
    name: china  # its upturned edge makes it harsh and short
    keys: [52, 52]
    volume_db: -1
    pan: -0.5
    reference_hz: 430
    count: 112
    top_ratio: 32
    unevenness_db: 8
    resonance: {points: [[430, -10], [1000, -4], [2400, 2], [5000, -1], [9000, -7], [14000, -16]]}
    decay_s: 3.6
    treble_decay_s: 9
    amp_envelope: {points: [[0, 0.7], [0.008, 1], [0.25, 0.6], [1.6, 0.45], [1, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 35], [0.5, 0]], forced_release: false}
  - &ride
    <<: *hat
    name: ride  # the ping of the stick's tip, over a low wash
    keys: [51, 51]
    volume_db: -5
    pan: -0.35
    reference_hz: 290
    count: 144
    top_ratio: 55
    unevenness_db: 9
    stereo_spread: 0.5
    resonance: {points: [[290, -4], [450, -3], [1200, -12], [3300, 0], [5500, -2], [9000, 0], [16000, -7]]}
    decay_s: 6
    treble_decay_s: 12
    amp_envelope: {points: [[0, 1], [0.003, 1], [0.02, 0.6], [0.15, 0.4], [1.6, 0.25], [1, 0]], forced_release: false}
  - {<<: *ride, name: flat ride, keys: [59, 59], volume_db: -5, pan: -0.2, reference_hz: 350, top_ratio: 48,
     resonance: {points: [[350, -6], [650, -1], [1400, -12], [3500, -6], [6000, -1], [10500, 0], [17000, -6]]}}
  - <<: *ride
    name: ride bell  # the stiff dome has few modes, and they ring
    keys: [53, 53]
    volume_db: -7
    modes: [[1.3, -22, 1], [2.5, -11, 1], [3.9, -20, 1], [5.1, -12, 1], [8.4, -3, 1], [8.47, -9, 1], [10.1, 0, 1],
            [10.9, -10, 0.8], [12.5, -4, 1], [14.3, -12, 0.7], [16.6, -5, 0.8], [18.2, -12, 0.6], [19.9, -7, 0.8],
            [22.7, -10, 0.6], [24.4, -9, 0.7], [27.1, -12, 0.5], [29.5, -10, 0.6], [31.6, -14, 0.2], [34.3, -11, 0.4],
            [37.7, -13, 0.1], [40.2, -14, 0.3], [43.9, -13, 0.05], [47.3, -16, 0.2], [52.1, -15, 0.03]]
    resonance: null
    unevenness_db: 0
    amp_envelope: {points: [[0, 1], [0.003, 1], [0.04, 0.65], [2.4, 0.45], [1.2, 0]], forced_release: false}

  # Toms take the keys that the cymbals have left. One stick serves all six, and each layer tunes two of them.
  - &stick
    engine: add
    name: stick on a tom
    keys: [41, 50]
    volume_db: 1
    <<: *drum
    amp_envelope: {points: [[0, 1], [0.002, 1], [0.012, 0.35], [0.13, 0]], forced_release: false}
    filter: {cutoff_hz: 8000, velocity_octaves: 2.5}
    voices: [{wave: pink_noise, filter: {type: highpass, cutoff_hz: 300}}]
  - &tom
    engine: modal
    name: floor toms
    keys: [41, 43]
    volume_db: 3
    joins_previous: true
    <<: *struck
    pan: -0.35
    key_tracking: 1.5
    reference_hz: 770
    modes: &head [[1, 0, 1], [1.5, -9, 0.55], [1.87, -10, 0.5], [2.14, -13, 0.35], [2.45, -14, 0.25], [2.78, -16, 0.3],
                  [3.2, -15, 0.2], [3.55, -18, 0.2], [4.1, -17, 0.15], [4.7, -20, 0.15], [5.5, -19, 0.1]]
    decay_s: 1.4
    amp_envelope: &long {points: [[0, 1], [1, 1], [0.5, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 480], [0.05, 230], [0.15, 80], [0.35, 0]], forced_release: false}
    mallet: {cutoff_hz: 2000, velocity_octaves: 2.5}
  - {<<: *tom, name: middle toms, keys: [45, 47], volume_db: 2, pan: 0, decay_s: 1.15}
  - {<<: *tom, name: high toms, keys: [48, 50], volume_db: 3, pan: 0.3, reference_hz: 840, decay_s: 0.95}

  # Drums for the hand
  - {<<: *stick, name: fingers on a skin, keys: [60, 64], volume_db: -2, amp_envelope: *tick}
  - &bongo
    <<: *tom
    name: high bongo
    keys: [60, 60]
    volume_db: 3
    pan: 0.4
    key_tracking: 0
    reference_hz: 490
    decay_s: 0.19
    amp_envelope: *short
    pitch_envelope: {points: [[0, 130], [0.03, 0]], forced_release: false}
    mallet: {cutoff_hz: 8000, velocity_octaves: 2.5}
  - {<<: *bongo, name: low bongo, keys: [61, 61], volume_db: 4, pan: 0.3, reference_hz: 355, decay_s: 0.26}
  - {<<: *bongo, name: muted conga, keys: [62, 62], volume_db: 2, pan: -0.3, reference_hz: 320, decay_s: 0.15,
     modes: [[1, -3, 0.6], [1.6, -2, 0.8], [2.15, 0, 1], [2.7, -1, 1], [3.2, -5, 1], [3.9, -7, 0.8], [4.8, -10, 0.8]]}
  - {<<: *bongo, name: open conga, keys: [63, 63], volume_db: 4, pan: -0.3, reference_hz: 285, decay_s: 0.52}
  - {<<: *bongo, name: low conga, keys: [64, 64], volume_db: 3, pan: -0.4, reference_hz: 205, decay_s: 0.56}
  - &timbale
    <<: *wood
    name: high timbale  # a thin head on a steel shell
    keys: [65, 65]
    volume_db: 3
    pan: -0.3
    reference_hz: 275
    count: 48
    top_ratio: 34
    slope_db: -3
    unevenness_db: 5
    resonance: {points: [[280, 0], [400, -6], [900, -3], [3000, -3], [9000, -10]]}
    decay_s: 0.9
    treble_decay_s: 0.3
    amp_envelope: *long
    pitch_envelope: {points: [[0, 70], [0.08, 0]], forced_release: false}
  - {<<: *timbale, name: low timbale, keys: [66, 66], volume_db: 4, pan: -0.15, reference_hz: 200, top_ratio: 42}
  - &surdo {<<: *bongo, name: open surdo, keys: [87, 87], volume_db: 5, joins_previous: false, pan: -0.15,
            reference_hz: 78, decay_s: 1.3, amp_envelope: *long, pitch_envelope: *slacken}
  - {<<: *surdo, name: muted surdo, keys: [86, 86], volume_db: 6, reference_hz: 88, decay_s: 0.3, amp_envelope: *short}
  - &cuica
    engine: add
    name: muted cuica  # a rubbed cane drives the head, and a thumb bends it
    keys: [78, 78]
    volume_db: 1
    <<: *drum
    pan: -0.35
    reference_hz: 620
    amp_envelope: {points: [[0, 0], [0.03, 1], [0.07, 0.9], [0.13, 0]], forced_release: false}
    pitch_envelope: {points: [[0, -450], [0.05, 0], [0.05, 60], [0.12, -200]], forced_release: false}
    pitch_lfo: {rate_hz: 90, shape: random, depth_cents: 25}
    filter: {cutoff_hz: 3500, velocity_octaves: 2}
    voices: [{harmonics: [1, 0.3, 0.12, 0.06, 0.03, 0.015]}]
  - <<: *cuica
    name: open cuica
    keys: [79, 79]
    volume_db: -1
    reference_hz: 280
    amp_envelope: {points: [[0, 0], [0.04, 1], [0.2, 0.9], [0.3, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 300], [0.05, 500], [0.12, 0], [0.3, -250]], forced_release: false}

  # Small metal
  - &bell
    engine: modal
    name: cowbell
    keys: [56, 56]
    volume_db: 2
    <<: *struck
    pan: 0.25
    reference_hz: 490
    modes: [[1, 0, 1], [1.36, -5, 0.8], [2.06, -9, 0.7], [2.72, -8, 0.7], [3.5, -11, 0.5], [4.35, -5, 0.5],
            [5.3, -9, 0.4], [6.6, -7, 0.4], [7.7, -10, 0.3], [9.3, -8, 0.3], [11.2, -11, 0.2], [13.4, -10, 0.2],
            [16.1, -12, 0.15], [18.7, -13, 0.1], [21.6, -15, 0.1]]
    decay_s: 0.42
  - &agogo {<<: *bell, name: high agogo, keys: [67, 67], volume_db: -1, pan: -0.45, reference_hz: 1180, decay_s: 0.55,
            modes: [[1, 0, 1], [1.04, -12, 0.7], [2.31, -7, 0.7], [3.72, -4, 0.6], [5.2, -8, 0.4], [6.9, -8, 0.3],
                    [8.8, -12, 0.2], [11.3, -13, 0.1]]}
  - {<<: *agogo, name: low agogo, keys: [68, 68], volume_db: -1, pan: -0.35, reference_hz: 880, decay_s: 0.65}
  - {<<: *agogo, name: metronome bell, keys: [34, 34], volume_db: 2, pan: 0, reference_hz: 2090, decay_s: 0.7}
  - &triangle
    <<: *bell
    name: open triangle  # a bent bar: its high modes are the loudest
    keys: [81, 81]
    volume_db: -6
    pan: -0.5
    reference_hz: 1420
    modes: [[1, -17, 1], [1.98, -11, 1], [2.75, -8, 0.9], [3.07, -12, 1], [4.02, -3, 0.8], [4.9, -6, 0.8],
            [5.61, 0, 0.7], [6.35, -5, 0.6], [7.4, -1, 0.6], [7.92, -4, 0.5], [9.1, -6, 0.4], [10.3, -8, 0.3]]
    decay_s: 3
    treble_decay_s: 30
    amp_envelope: {points: [[0, 1], [1.6, 1], [0.9, 0]], forced_release: false}
    mallet: *bright
  - {<<: *triangle, name: muted triangle, keys: [80, 80], volume_db: 0, decay_s: 0.36, amp_envelope: *short}
  - &jingles
    <<: *hat
    name: tambourine  # the jingles clash as it is hit, and again as they fall back
    keys: [54, 54]
    volume_db: 3
    pan: -0.3
    reference_hz: 2500
    count: 96
    top_ratio: 6.4
    unevenness_db: 9
    resonance: {points: [[2500, -16], [4300, -9], [5300, 0], [6500, -5], [8500, 0], [11500, 0], [16000, -9]]}
    decay_s: 0.55
    amp_envelope:
      points: [[0, 0.4], [0.008, 1], [0.025, 0.5], [0.006, 0.85], [0.05, 0.55], [0.15, 0.5], [0.15, 0]]
      forced_release: false
  - <<: *jingles
    name: sleigh bells
    keys: [83, 83]
    volume_db: 3
    pan: 0.35
    count: 56
    top_ratio: 5
    decay_s: 1.7
    amp_envelope: {points: [[0, 0.1], [0.04, 1], [0.5, 0.8], [0.5, 0]], forced_release: false}
    amp_lfo: {rate_hz: 38, shape: decay, depth: 0.6, rate_randomness_octaves: 1, depth_randomness: 0.6}
  - <<: *jingles
    name: bell tree  # a rod runs down a row of bells
    keys: [84, 84]
    volume_db: 0
    pan: 0.45
    count: 40
    resonance: null
    decay_s: 8
    treble_decay_s: 40
    amp_envelope: {points: [[0, 0.3], [0.1, 1], [1.2, 1], [1.8, 0]], forced_release: false}
    amp_lfo: {rate_hz: 24, shape: decay, depth: 0.4, rate_randomness_octaves: 0.7, fade_out_s: 2}
    mallet: null
    filter: {type: bandpass, cutoff_hz: 12000, q: 2.5, velocity_octaves: 0.4}
    filter_envelope: {points: [[0, 0.2], [1.1, -1.3]], forced_release: false}

  # Wood
  - &block
    <<: *bell
    name: high wood block
    keys: [76, 76]
    volume_db: 5
    pan: 0.45
    reference_hz: 860
    modes: [[1, 0, 1], [1.47, -12, 0.5], [2.13, -7, 0.5], [2.9, -10, 0.4], [3.8, -8, 0.3], [5.1, -10, 0.25],
            [6.7, -10, 0.2], [8.5, -13, 0.15]]
    decay_s: 0.13
  - {<<: *block, name: low wood block, keys: [77, 77], volume_db: 6, pan: 0.35, reference_hz: 610, decay_s: 0.15}
  - {<<: *block, name: claves, keys: [75, 75], volume_db: 6, pan: 0.25, reference_hz: 2350, decay_s: 0.12,
     modes: [[1, 0, 1], [0.48, -14, 0.3], [2.68, -15, 0.3], [4.9, -20, 0.15]]}
  - {<<: *block, name: square and metronome clicks, keys: [32, 33], volume_db: 6, pan: 0, key_tracking: 8,
     reference_hz: 440, transpose_semitones: 302, decay_s: 0.04}
  - {<<: *wood, name: sticks, keys: [31, 31], volume_db: 6, reference_hz: 1400, count: 16, top_ratio: 6.5,
     resonance: null, decay_s: 0.07}
  - {<<: *wood, name: castanets, keys: [85, 85], volume_db: 2.6, pan: 0.35, reference_hz: 1850, count: 8,
     top_ratio: 4.6, slope_db: -5, resonance: null, decay_s: 0.06}
  - <<: *wood
    name: vibraslap  # pins chatter in a wooden box
    keys: [58, 58]
    volume_db: 3
    pan: -0.45
    reference_hz: 700
    count: 96
    top_ratio: 15
    resonance: {points: [[700, -3], [1400, -11], [2500, 2], [3600, -5], [5500, -1], [10500, -10]]}
    decay_s: 2.4
    treble_decay_s: 12
    amp_envelope: {points: [[0, 1], [0.9, 1], [0.7, 0]], forced_release: false}
    amp_lfo: {rate_hz: 27, shape: fast_decay, depth: 0.92, rate_randomness_octaves: 0.1}
  - &guiro
    engine: add
    name: short guiro  # a stick over the notches of a gourd
    keys: [73, 73]
    volume_db: 11
    <<: *drum
    pan: 0.4
    amp_envelope: {points: [[0, 0.6], [0.03, 1], [0.025, 0.9], [0.05, 0]], forced_release: false}
    amp_lfo: {rate_hz: 105, shape: fast_decay, depth: 0.95}
    filter: {cutoff_hz: 11000, velocity_octaves: 1.5}
    voices:
      - {wave: white_noise, filter: {type: bandpass, cutoff_hz: 1250, q: 7}}
      - {wave: white_noise, volume_db: 1, filter: {type: bandpass, cutoff_hz: 3800, q: 2.5}}
  - <<: *guiro
    name: long guiro
    keys: [74, 74]
    volume_db: 6
    amp_envelope: {points: [[0, 0.8], [0.1, 0.6], [0.25, 1], [0.07, 0]], forced_release: false}
    amp_lfo: {rate_hz: 48, shape: fast_decay, depth: 0.95, rate_randomness_octaves: 0.2}

  # Beads and breath
  - &shaken
    engine: add
    name: maracas  # the beads fly, then land all together
    keys: [70, 70]
    volume_db: 6
    <<: *drum
    pan: -0.45
    amp_envelope: {points: [[0, 0], [0.012, 0.3], [0.006, 1], [0.075, 0]], forced_release: false}
    amp_lfo: {rate_hz: 300, shape: random, depth: 0.6}
    filter: *bright
    voices: [{wave: white_noise, filter: {type: bandpass, cutoff_hz: 7500, q: 1.2, stages: 2}}]
  - <<: *shaken
    name: cabasa
    keys: [69, 69]
    volume_db: 5
    pan: -0.3
    amp_envelope: {points: [[0, 0], [0.025, 1], [0.015, 0.8], [0.08, 0]], forced_release: false}
    voices: [{wave: white_noise, filter: {type: highpass, cutoff_hz: 6500}}]
  - {<<: *shaken, name: shaker, keys: [82, 82], volume_db: 3, pan: 0.35,
     amp_envelope: {points: [[0, 0], [0.035, 1], [0.03, 0.35], [0.2, 0]], forced_release: false}}
  - &whistle
    engine: add
    name: short whistle
    keys: [71, 71]
    volume_db: -1
    <<: *drum
    pan: 0.4
    reference_hz: 2750
    amp_envelope: {points: [[0, 0], [0.008, 1], [0.1, 0.9], [0.04, 0]], forced_release: false}
    pitch_envelope: {points: [[0, -150], [0.025, 0]], forced_release: false}
    pitch_lfo: {rate_hz: 42, depth_cents: 55}  # the pea goes round
    amp_lfo: {rate_hz: 42, depth: 0.55}
    filter: {cutoff_hz: 12000, velocity_octaves: 1.5}
    voices:
      - {harmonics: [1, 0.08, 0.06]}
      - {wave: white_noise, volume_db: -12, filter: {type: bandpass, cutoff_hz: 3000, q: 2}}
  - {<<: *whistle, name: long whistle, keys: [72, 72], volume_db: -1, reference_hz: 2450,
     amp_envelope: {points: [[0, 0], [0.015, 1], [0.37, 0.9], [0.05, 0]], forced_release: false}}

  # Studio sounds
  - engine: add
    name: high Q
    keys: [27, 27]
    volume_db: -1
    <<: *drum
    reference_hz: 120
    amp_envelope: {points: [[0, 1], [0.025, 1], [0.03, 0]], forced_release: false}
    pitch_envelope: {points: [[0, 7000], [0.012, 2500], [0.025, 0]], forced_release: false}
    filter: {cutoff_hz: 12000, velocity_octaves: 2}
  - {<<: *wires, name: slap, keys: [28, 28], volume_db: 7, joins_previous: false,
     amp_envelope: {points: [[0, 0.2], [0.008, 1], [0.015, 0.3], [0.2, 0]], forced_release: false}}
  - &scratch
    engine: add
    name: scratch, pushed  # a record speeds up and stops
    keys: [29, 29]
    volume_db: -6
    <<: *drum
    pan: -0.15
    reference_hz: 150
    amp_envelope: {points: [[0, 0], [0.02, 1], [0.05, 0.8], [0.06, 0]], forced_release: false}
    pitch_envelope: {points: [[0, -1500], [0.04, 400], [0.09, -1800]], forced_release: false}
    filter: {cutoff_hz: 2200, q: 2.5, velocity_octaves: 1}
    filter_envelope: {points: [[0, -1.5], [0.04, 0.4], [0.09, -1.8]], forced_release: false}
    voices: [{wave: saw}, {wave: white_noise, volume_db: 3}]
  - <<: *scratch
    name: scratch, pulled
    keys: [30, 30]
    volume_db: -4
    pitch_envelope: {points: [[0, -2000], [0.09, 900]], forced_release: false}
    filter_envelope: {points: [[0, -2], [0.09, 0.9]], forced_release: false}
effects:
  - {type: reverb, time_s: 0.6, highpass_hz: 200, mix: 0.08}  # the room that a kit is always heard in
