// Runs on the audio thread of the voice page, and hands each block of the microphone's samples to the page.
// None is lost while the page is busy.

/* global AudioWorkletProcessor, registerProcessor */

registerProcessor(
  "microphone",
  class extends AudioWorkletProcessor {
    /** @param {Float32Array[][]} inputs */
    process([[samples]]) {
      if (samples) this.port.postMessage(samples);
      return true;
    }
  },
);
