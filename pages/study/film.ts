// Takes a video's file apart with Mediabunny, and has the browser's WebCodecs decode it. `src/film.rs` binds this, so it
// is part of the study page's script and of no other. The file is read in pieces from where it lies.

import {
  BlobSource,
  Input,
  MATROSKA,
  MP4,
  QTFF,
  VideoSampleSink,
  WEBM,
  type InputVideoTrack,
  type VideoSample,
} from "mediabunny";

/** The mean frame rate is taken over so many: a quarter of an hour of ordinary video. */
const FRAMES_TIMED = 30_000;
/** Far longer than the slowest computer takes over one frame. */
const PATIENCE_MS = 20_000;
const CODINGS: Record<string, string> = { avc: "H.264", hevc: "HEVC (H.265)" };

/** What a file says of its video. */
interface Facts {
  coding: string;
  canDecode: boolean;
  lengthS: number;
  playedFps: number;
  filmedFps: number | undefined;
  hasSound: boolean;
}

interface Frames {
  /** The caller must close the frame. There is none after the last. */
  next(): Promise<VideoFrame | undefined>;
  close(): void;
}

interface Demuxed extends Facts {
  frames(): Frames;
  close(): void;
}

/** Fails unless it is an MP4, QuickTime, WebM or Matroska file with a video. `tag` holds the frames filmed in a second. */
export async function demux(file: Blob, tag: string): Promise<Demuxed> {
  const input = new Input({ source: new BlobSource(file), formats: [MP4, QTFF, WEBM, MATROSKA] });
  try {
    const [track] = await input.getVideoTracks();
    if (!track) throw new Error("it holds no video");
    return { ...(await facts(input, track, tag)), frames: () => frames(track), close: () => input.dispose() };
  } catch (error) {
    input.dispose();
    throw error;
  }
}

async function facts(input: Input, track: InputVideoTrack, tag: string): Promise<Facts> {
  const coding = String((await track.getCodec()) ?? (await track.getInternalCodecId()) ?? "?");
  const { packetCount, averagePacketRate } = await track.computePacketStats(FRAMES_TIMED);
  const tags = Object.entries((await input.getMetadataTags()).raw ?? {});
  return {
    coding: CODINGS[coding] ?? coding.toUpperCase(),
    canDecode: await track.canDecode(),
    lengthS: packetCount / averagePacketRate,
    // To two decimals, as ffmpeg tells the command.
    playedFps: Math.round(100 * averagePacketRate) / 100,
    filmedFps: numberIn(tags.find(([name]) => name.toLowerCase() === tag)?.[1]),
    hasSound: (await input.getAudioTracks()).length > 0,
  };
}

/** Android writes a 32-bit float, and an editor that keeps the tag writes text. */
function numberIn(value: unknown): number | undefined {
  if (value instanceof Uint8Array && value.length === 4) {
    return new DataView(value.buffer, value.byteOffset).getFloat32(0);
  }
  return typeof value === "string" ? Number(value) : undefined;
}

function frames(track: InputVideoTrack): Frames {
  // What a phone's editor has cut off is still in the file, at times before 0.
  const samples: AsyncGenerator<VideoSample, void> = new VideoSampleSink(track).samples(0);
  return {
    async next() {
      const { value: sample } = await patiently(samples.next());
      if (!sample) return undefined;
      try {
        return sample.toVideoFrame();
      } finally {
        sample.close();
      }
    },
    close: () => void samples.return().catch(() => undefined),
  };
}

function patiently<T>(work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const timer = setTimeout(() => reject(new Error("the decoder has stopped")), PATIENCE_MS);
    work.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
