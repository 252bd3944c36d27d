// Plays blocks of interleaved stereo behind a cushion, which grows if the connection proves uneven.

const LEAST_CUSHION_S = 0.03;
const MOST_CUSHION_S = 0.25;

class Speaker extends AudioWorkletProcessor {
  blocks = [];
  offset = 0;
  frames = 0;
  cushion = LEAST_CUSHION_S * sampleRate;
  isFilling = true;
  endedInSound = false;

  constructor() {
    super();
    this.port.onmessage = ({ data }) => {
      // Running dry in a silence is no fault: the server sends none.
      if (this.endedInSound) this.cushion = Math.min(1.5 * this.cushion, MOST_CUSHION_S * sampleRate);
      this.endedInSound = false;
      this.blocks.push(new Float32Array(data));
      this.frames += this.blocks.at(-1).length / 2;
      if (this.frames > 4 * this.cushion) this.catchUp();
    };
  }

  catchUp() {
    while (this.frames > this.cushion && this.blocks.length > 1) {
      this.frames -= (this.blocks.shift().length - this.offset) / 2;
      this.offset = 0;
    }
  }

  process(_, [[left, right]]) {
    this.isFilling &&= this.frames < this.cushion;
    for (let frame = 0; frame < left.length && !this.isFilling; frame++) {
      left[frame] = this.blocks[0][this.offset++];
      right[frame] = this.blocks[0][this.offset++];
      if (this.offset === this.blocks[0].length) {
        this.blocks.shift();
        this.offset = 0;
      }
      this.isFilling = --this.frames === 0;
      this.endedInSound = this.isFilling && Math.abs(left[frame]) > 1e-4;
    }
    return true;
  }
}

registerProcessor("speaker", Speaker);
