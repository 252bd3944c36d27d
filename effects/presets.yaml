# Named settings, under each effect's type: {type: reverb, preset: plate}.
# Reverbs and echoes leave `mix` alone, as it depends on the sound and not on the room.

reverb:
  booth: {time_s: 0.3, size: 0.25, predelay_ms: 0, treble_ratio: 0.6, highpass_hz: 80}
  room: {time_s: 0.8, size: 0.5, predelay_ms: 5, treble_ratio: 0.6, highpass_hz: 60}
  plate: {time_s: 2.2, size: 0.7, predelay_ms: 0, treble_ratio: 0.9, lowpass_hz: 12000, highpass_hz: 150}
  hall: {time_s: 2.6, size: 1.4, predelay_ms: 25, treble_ratio: 0.5, lowpass_hz: 7000}
  cathedral: {time_s: 6.5, size: 2.4, predelay_ms: 45, treble_ratio: 0.35, lowpass_hz: 5500, gain_db: -1}
  lush: {time_s: 4, size: 1.6, predelay_ms: 30, treble_ratio: 0.6, bandwidth_cents: 25}

echo:
  slapback: {delay_s: 0.11, feedback: 0.05, damping_hz: 4500}
  doubler: {delay_s: 0.028, offset_ms: 7, feedback: 0, damping_hz: 9000}
  tape: {delay_s: 0.32, feedback: 0.55, damping_hz: 2800}
  ping_pong: {sync: 1/8, feedback: 0.55, cross: 1, pan: -1}
  dotted_eighth: {sync: 1/8., feedback: 0.38, damping_hz: 5000}
  canyon: {delay_s: 0.85, offset_ms: 90, feedback: 0.6, cross: 0.3, damping_hz: 1800}

chorus:
  subtle: {rate_hz: 0.35, delay_ms: 14, depth_ms: 3, mix: 0.3}
  wide: {rate_hz: 0.5, shape: triangle, delay_ms: 2, depth_ms: 3.6, stereo_phase: 0.5}
  ensemble: {rate_hz: 0.9, delay_ms: 9, depth_ms: 5, stereo_phase: 0.33, randomness: 0.4, cross: 0.25}
  shimmer: {rate_hz: 5.8, delay_ms: 6, depth_ms: 0.45, stereo_phase: 0.5}
  doubler: {rate_hz: 0.22, delay_ms: 26, depth_ms: 9, randomness: 0.7}

phaser:
  gentle: {stages: 4, rate_hz: 0.2, feedback: 0, low_hz: 300, high_hz: 1800}
  deep: {stages: 12, rate_hz: 0.12, feedback: 0.65, low_hz: 300, high_hz: 3500}
  swirl: {stages: 6, rate_hz: 3.2, feedback: 0.2, low_hz: 500, high_hz: 1600, stereo_phase: 0.5}
  hollow: {stages: 8, rate_hz: 0.3, feedback: -0.6}
  pedal: {stages: 4, rate_hz: 0.7, shape: triangle, stereo_phase: 0, analog: {mismatch: 0.25, distortion: 0.1}}

alienwah:
  talking: {rate_hz: 2.2, delay_ms: 0.45, feedback: 0.85, phase: 0.1, depth: 0.3, randomness: 0.6}
  slow: {rate_hz: 0.18, delay_ms: 0.8, feedback: 0.85, depth: 0.5, stereo_phase: 0.25}
  metallic: {rate_hz: 0.4, delay_ms: 3.5, feedback: 0.92, depth: 1}

distortion:
  warm: {shaper: {type: arctangent, drive: 0.35, offset: 0.1}, output_db: -4}
  overdrive: {shaper: {type: sigmoid, drive: 0.7, offset: 0.05}, lowpass_hz: 5500, highpass_hz: 70, output_db: -15}
  fuzz: {shaper: {type: arctangent, drive: 0.92}, lowpass_hz: 4200, highpass_hz: 60, output_db: -22}
  folder: {shaper: {type: sine, drive: 0.7}, lowpass_hz: 9000, output_db: -19}
  crushed: {shaper: {type: quantise, drive: 0.25}, antialias: false, output_db: 0}

eq:
  # Two flat equalisers, whose gains are yours to set: `bands: [{gain_db: 3}, {}, {gain_db: -2}]`.
  three_band:
    bands:
      - {type: low_shelf, frequency_hz: 300}
      - {type: peak, frequency_hz: 700, q: 1.75}
      - {type: high_shelf, frequency_hz: 1500}
  eight_band: # eight equal steps of pitch from 100 Hz towards 20 kHz, each band a third of its frequency wide
    bands:
      - {frequency_hz: 100, q: 3}
      - {frequency_hz: 194, q: 3}
      - {frequency_hz: 376, q: 3}
      - {frequency_hz: 729, q: 3}
      - {frequency_hz: 1414, q: 3}
      - {frequency_hz: 2742, q: 3}
      - {frequency_hz: 5318, q: 3}
      - {frequency_hz: 10313, q: 3}
  bass_boost:
    bands: [{type: highpass, frequency_hz: 25}, {type: low_shelf, frequency_hz: 120, gain_db: 6}]
  warm:
    bands: [{type: low_shelf, frequency_hz: 250, gain_db: 2.5}, {type: high_shelf, frequency_hz: 4000, gain_db: -4}]
  bright:
    bands: [{frequency_hz: 3200, gain_db: 2}, {type: high_shelf, frequency_hz: 8000, gain_db: 4.5}]
  scooped:
    bands:
      - {type: low_shelf, frequency_hz: 140, gain_db: 4}
      - {frequency_hz: 750, gain_db: -7, q: 0.6}
      - {type: high_shelf, frequency_hz: 4500, gain_db: 4}
  telephone:
    bands:
      - {type: highpass, frequency_hz: 300, stages: 2}
      - {frequency_hz: 1600, gain_db: 6}
      - {type: lowpass, frequency_hz: 3400, stages: 2}

dynamic_filter:
  quack: {filter: {cutoff_hz: 250, q: 5}, sensing_octaves: 9, smoothing_ms: 12, gain_db: -2}
  closing: {filter: {cutoff_hz: 5000, q: 3}, sensing_octaves: -9}
  slow_sweep: {filter: {cutoff_hz: 300, q: 2}, sensing_octaves: 0, depth_octaves: 4, rate_hz: 0.12, stereo_phase: 0.1}
  wobble:
    {filter: {type: ladder_lowpass, cutoff_hz: 180, q: 2}, sensing_octaves: 0, depth_octaves: 4, sync: 1/8, gain_db: -3}
  vowels: {filter: {type: formant, cutoff_hz: 1000, q: 1}, sensing_octaves: 0, depth_octaves: 4, rate_hz: 0.3}

hall:
  ambience: {time_s: 0.4, size: 0.25, predelay_ms: 0, early: 1, treble_ratio: 0.7, highpass_hz: 90}
  room: {time_s: 0.8, size: 0.4, predelay_ms: 4, early: 0.9, treble_ratio: 0.6, rate_hz: 0.2, highpass_hz: 60}
  chamber: {time_s: 1.4, size: 0.6, predelay_ms: 10, early: 0.7, bass_ratio: 1.1, treble_ratio: 0.6}
  plate:
    {time_s: 2, size: 0.45, predelay_ms: 0, bass_ratio: 0.7, treble_ratio: 0.85, rate_hz: 0.5, lowpass_hz: 13000,
     highpass_hz: 120}
  concert: {time_s: 2.2, size: 1.1, predelay_ms: 24, bass_ratio: 1.3, treble_ratio: 0.45, lowpass_hz: 6500}
  cathedral: {time_s: 7, size: 1.9, predelay_ms: 45, early: 0.3, bass_ratio: 1.25, treble_ratio: 0.3, lowpass_hz: 5500}
  cloud: {time_s: 18, size: 2.6, predelay_ms: 70, early: 0, bass_ratio: 0.6, rate_hz: 1.2, highpass_hz: 110}

schroeder:
  small: {time_s: 0.5, size: 0.6}
  classic: {time_s: 1, diffusion: 0.7}
  tank: {time_s: 3.5, size: 1.5, diffusion: 0.5, lowpass_hz: 4500, highpass_hz: 180}

lowpass_reverb:
  room: {time_s: 0.9, size: 0.7, damping_hz: 9000}
  dark: {time_s: 2.8, size: 1.2, damping_hz: 5000}
  cave: {time_s: 6, size: 3, predelay_ms: 40, damping_hz: 3500}

flanger:
  gentle: {rate_hz: 0.15, delay_ms: 1.5, depth_ms: 2.5, feedback: 0.2}
  jet: {rate_hz: 0.09, delay_ms: 0.25, depth_ms: 5, feedback: 0.85, stereo_phase: 0.02, gain_db: -1}
  hollow: {rate_hz: 0.25, delay_ms: 0.4, depth_ms: 2.5, feedback: -0.7, invert: true}
  tape: {rate_hz: 0.12, delay_ms: 0.1, depth_ms: 6, feedback: 0, stereo_phase: 0, randomness: 0.4}
  metallic: {rate_hz: 0.4, delay_ms: 5, depth_ms: 0.4, feedback: 0.92, gain_db: -3}

vibrato:
  gentle: {rate_hz: 5, depth_cents: 10}
  singer: {rate_hz: 5.8, depth_cents: 45, randomness: 0.3}
  organ: {rate_hz: 6.9, depth_cents: 20, mix: 0.5} # beating against the dry sound, as a scanner's chorus does
  worn_tape: {rate_hz: 0.7, depth_cents: 14, randomness: 0.8}

tremolo:
  amplifier: {rate_hz: 5.5, depth: 0.55, squareness: 0.15}
  vibraphone: {rate_hz: 3.8, depth: 0.4}
  suitcase: {rate_hz: 4.2, depth: 0.7, squareness: 0.4, stereo_phase: 0.5}
  auto_pan: {rate_hz: 0.4, depth: 1, stereo_phase: 0.5, gain_db: 3}
  chopper: {sync: 1/16, depth: 1, squareness: 0.85}

wah:
  pedal: {depth: 0, pedal: 0.4} # stands still, for a route to move `pedal`
  slow: {rate_hz: 0.3, low_hz: 300, high_hz: 2600}
  funk: {sync: 1/8, q: 6, low_hz: 450}
  fat: {sync: 1/4, response: lowpass, low_hz: 200, high_hz: 1800, q: 3, gain_db: -2}

auto_wah:
  funk: {q: 6, lag_ms: 12, low_hz: 420, high_hz: 2600}
  bass: {response: lowpass, low_hz: 130, high_hz: 1400, q: 3.5, lag_ms: 18, gain_db: -3}
  smooth: {q: 2.5, lag_ms: 120}

compressor:
  gentle: {threshold_db: -26, ratio: 1.6, knee_db: 14, attack_ms: 20, release_ms: 250, averaging_ms: 15, makeup_db: 2}
  glue: {threshold_db: -20, ratio: 2, attack_ms: 30, release_ms: 200, makeup_db: 2}
  punch: {threshold_db: -24, ratio: 4, knee_db: 3, attack_ms: 25, release_ms: 80, makeup_db: 4}
  sustain: {threshold_db: -40, ratio: 6, knee_db: 10, attack_ms: 0, release_ms: 300, makeup_db: 17}
  parallel: {threshold_db: -42, ratio: 10, attack_ms: 0, release_ms: 70, makeup_db: 20, mix: 0.35}
  limiter: {threshold_db: -3, ratio: 100, knee_db: 2, attack_ms: 0, release_ms: 80}
