// What scripts/site/ tells the service worker of its build. Every address is within the site.

export interface Build {
  version: string;
  /** The files that each page needs. Every page needs the counter's too. */
  pages: Record<string, string[]>;
  /** The detector's files without `simd128`, and with it. The counter needs one of the two. */
  detectors: string[][];
  /** The files that no page needs in order to start. Each is kept from when it is first fetched. */
  extras: string[];
  /** A program, the one that a phone has before it, and its copy that is packed for such a phone. */
  follower?: { program: string; known: string; packed: string };
  /** What stands in for a page that is neither kept nor within reach. */
  noSignal: string;
  /** The short hash of every file. */
  files: Record<string, string>;
}
