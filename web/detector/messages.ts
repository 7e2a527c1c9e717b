// What a page and the detector's worker say to each other. The bytes are those of `pumzi-detector`'s messages.

/** Red, green, blue and alpha in turn, as a canvas gives them. */
export type Colours = Pick<ImageData, "width" | "height" | "data">;

/** Each is answered, in order, but for one that names only its job: that closes it. */
export interface Order {
  job: number;
  request?: Uint8Array;
  frame?: VideoFrame | Colours;
  /** When the frame was taken. */
  timeS?: number;
}

/** "loaded" comes once, before any answer. No answer follows "failed". */
export type Reply = "loaded" | "failed" | { job: number; answer: Uint8Array };
