import type { TextTable } from "../text/table.js";

export type Topic = "cases" | "sweep" | "rule" | "replay" | "frequency" | "profile" | "risk";

/** The terminal prints these, and the page gives each one a section and its topic's charts. */
export interface Answer {
  readonly topic: Topic;
  readonly question: string;
  /** Comes before the sentence if this answer is the first, and so cannot lean on another. */
  readonly opening?: string;
  readonly sentence: string;
  /** The few figures that bear it out. */
  readonly tables: readonly TextTable[];
  /** Further figures, which only the page has room for. */
  readonly details?: readonly TextTable[];
}

export const ONE_PATH = "One path has no variance to measure, so nothing can be compared.";

export function sentences(...parts: readonly (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(" ");
}

export function inOrder(topics: readonly Topic[], answers: readonly Answer[]): Answer[] {
  return topics
    .flatMap((topic) => answers.filter((answer) => answer.topic === topic))
    .map((answer, rank) =>
      rank === 0 ? { ...answer, sentence: sentences(answer.opening, answer.sentence) } : answer,
    );
}
