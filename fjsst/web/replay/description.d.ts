// What Python tells the film: see fjsst/ui/pages/replay/film.py. Times are in the user's units.

type Stage = "before" | "ordering" | "candidates" | "choice" | "after";
type CandidateStatus = "allowed" | "tabu" | "aspirated" | "eliminated";

interface FilmPosition {
  iteration: number;
  stage: Stage;
}

/** All that stays the same while one search is played. */
interface RunDescription {
  id: string;
  first: number;
  last: number;
  ordersBlocks: boolean;
  /** Whether the shop is so large that the time window follows the move. */
  follows: boolean;
  /** The iteration and the makespan of each new best, from iteration 0 on. */
  improvements: [number, number][];
  curvePage: number;
  mostListed: number;
  /** In drawing order. */
  arrows: Record<
    CandidateStatus | "chosen",
    { colour: string; width: number; dash: number[]; symbol: string; meaning: string }
  >;
}

type PackedCandidate = [
  operation: number,
  machine: number,
  predecessor: number | null,
  status: CandidateStatus,
  score: number | null,
  estimate: number,
  makespan: number | null,
  /** The positions in `tabu` of the pairs that it would restore. */
  barring: number[],
];

/** The times are left out wherever the browser can work them out. */
type PackedSchedule = Partial<Timetable> & { path?: number[] };
/** A class of stepping.css, and the cells. */
type ListRow = [string, (string | number)[]];

interface StepDescription {
  iteration: number;
  before: PackedSchedule;
  /** Only its path, where ordering changed nothing. */
  ordered: PackedSchedule;
  after: PackedSchedule;
  captions: Record<Stage, [headline: string, detail: string]>;
  /** For each block that was ordered, the operations that changed places. */
  reordered: number[][];
  attempts: ListRow[];
  attempted: number;
  /** As the search ranks them, and the eliminated last. */
  candidates: PackedCandidate[];
  chosen: number | null;
  scored: number;
  eliminated: number;
  /** Whether there are no more candidates to ask for. */
  whole: boolean;
  /** The soonest to expire first. */
  tabu: [pair: string, iterationsLeft: number][];
}

interface StretchDescription {
  steps: StepDescription[];
  /** The makespan after each iteration, on all pages of the curve that the steps lie on. */
  curve: [number, number][];
}

interface FilmDescription {
  run: RunDescription;
  /** Where to begin. After that the browser knows better. */
  position: FilmPosition;
  stretch: StretchDescription;
}
