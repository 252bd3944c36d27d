format: 1
name: Gig
parts:
  - {instrument: recorded.yaml, sends: [0.4, 0.2]}
  - instrument:
      mode: legato
      layers:
        - engine: add
          amp_envelope: {release_s: 0.05}
          filter: {type: lowpass, cutoff_hz: 1500}
          voices:
            - {wave: saw}
      effects:
        - {type: wah, preset: fat}
    channel: 1
    keys: [0, 50]
  - {instrument: effect-eq.yaml, channel: 1, transpose: 7, volume_db: -60, pan: 0.6}
insertion_effects:
  - part: 2
    effect: {type: phaser}
  - effect: {type: compressor}
system_effects:
  - effect: {type: echo}
    sends: [0, 0.5]
  - effect: {type: hall}
tuning:
  scale: ["9/8", 386.3, "4/3", "3/2", "5/3", "15/8", "2/1"]
  root_key: 60
  reference_hz: 415
  keymap: {degrees: [0, x, 1, x, 2, 3, 3, 4, x, 5, x, 6]}
master: {volume_db: -3, tempo_bpm: 60}
midi_learn:
  - {controller: 21, channel: 1, path: parts.2.volume_db, low: -60, high: 6}
  - {controller: 22, channel: 1, path: master.tempo_bpm, low: 60, high: 180}
  - {controller: 80, channel: 1, path: next_sound}
set_list: [recorded.yaml, analysed.yaml, marimba.yaml]
