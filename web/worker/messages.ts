// What a page and the service worker say to each other. The two may come from different builds,
// so a field may be added here but never changed.

/** "I run this version. Is all that I need cached?" */
export interface Question {
  version: string;
  /** The asker's address within the site. The worker keeps that page from then on. */
  page?: string;
  /** Asks for every page to be kept. */
  all?: boolean;
}

/** "I serve this version, and I have all that the phone keeps of it, or not." */
export interface Answer {
  version: string;
  complete: boolean;
  /** The pages that would not open with no signal. */
  missing?: string[];
  /** Whether this answers a wish for every page. */
  all?: boolean;
}

/** Tells a worker that has cached its build, and is still waiting, to take over. It is not answered. */
export type Nudge = "take-over";
