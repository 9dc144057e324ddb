import { ApiError, hasStatus, type Problem } from "../../api/errors";
import type { Assumption, PlantStudy, Schema, Trigger } from "../../api/types";
import { isSame, merge, type Clash, type Side } from "./merge";

const SAVE_AFTER_MS = 500;
const RETRY_AFTER_MS = 5000;
const MOST_UNDO_STEPS = 200;

/** All that is edited of a plant. A run starts from the stored hazard where one is chosen, else from the trigger. */
export interface Draft {
  study: PlantStudy;
  hazard_id?: string;
  trigger?: Trigger;
}

export interface Version {
  revision: number;
  draft: Draft;
}

export interface Findings {
  problems: Problem[];
  assumptions: Assumption[];
  warnings: string[];
  estimated_bunds?: Schema<"EstimatedBund">[];
}

export interface DraftHost {
  load: () => Promise<Version>;
  /** Gives the new revision, or throws 409 where `version.revision` is stale. */
  save: (version: Version) => Promise<number>;
  check: (study: PlantStudy) => Promise<Findings>;
  /** Keeps unsaved work across a reload; called with undefined once there is none. */
  keep: (unsaved: { base: Version; draft: Draft } | undefined) => void;
  announce: (text: string) => void;
}

export interface DraftState extends Findings {
  draft: Draft;
  /** The stored version that the draft started from. */
  base: Version;
  past: Draft[];
  future: Draft[];
  /** The study that the assumed values are for. They lag behind an edit. */
  assumedFor?: PlantStudy;
  /** Why the last save failed. */
  failure?: ApiError;
  conflict?: { theirs: Version; clashes: Clash[] };
}

export function mergeDrafts(base: Draft, mine: Draft, theirs: Draft, winner: Side) {
  const packed = ({ study, hazard_id, trigger }: Draft) => ({ study, trigger: { hazard_id, trigger } });
  const { merged, clashes } = merge(packed(base), packed(mine), packed(theirs), winner, ["trigger"]);
  return { draft: { study: merged.study, ...merged.trigger }, clashes };
}

/** One open plant: its edits can be undone, are saved by themselves, and never overwrite someone else's. */
export class DraftStore {
  state: DraftState;
  private listeners = new Set<() => void>();
  private timer?: ReturnType<typeof setTimeout>;
  private queue: Promise<unknown> = Promise.resolve();
  private checked?: { study: PlantStudy; problems: Problem[] };

  constructor(
    private host: DraftHost,
    base: Version,
    draft = base.draft,
  ) {
    this.state = { base, draft, past: [], future: [], problems: [], assumptions: [], warnings: [] };
  }

  get isSaved() {
    return this.state.draft === this.state.base.draft;
  }

  subscribe = (listener: () => void) => {
    this.listeners.add(listener);
    return () => void this.listeners.delete(listener);
  };

  edit = (change: (draft: Draft) => Draft) => {
    const { draft, past } = this.state;
    const next = change(draft);
    if (!isSame(next, draft)) this.show(next, [...past.slice(1 - MOST_UNDO_STEPS), draft], []);
  };

  editStudy = (change: (study: PlantStudy) => PlantStudy) =>
    this.edit((draft) => ({ ...draft, study: change(draft.study) }));

  undo = () => {
    const { draft, past, future } = this.state;
    if (past.length > 0) this.show(past.at(-1)!, past.slice(0, -1), [draft, ...future]);
  };

  redo = () => {
    const { draft, past, future } = this.state;
    if (future.length > 0) this.show(future[0]!, [...past, draft], future.slice(1));
  };

  /** Puts unsaved work where a reload finds it. Done at each edit, this would hold up a large plant. */
  keep = () => {
    const { base, draft } = this.state;
    this.host.keep(this.isSaved ? undefined : { base, draft });
  };

  /** Saves and checks now. True once the stored plant is the one on the screen. */
  flush = async (): Promise<boolean> => {
    clearTimeout(this.timer);
    this.keep();
    await this.inTurn(() => this.synchronise());
    return this.isSaved;
  };

  /** Takes in a version that the server reported, if it is news. */
  receive = (theirs: Version) => this.inTurn(() => this.takeIn(theirs));

  resolve = (winner: Side) => {
    const { conflict, base, draft } = this.state;
    if (conflict) this.rebase(conflict.theirs, mergeDrafts(base.draft, draft, conflict.theirs.draft, winner).draft);
  };

  /** Goes back to the stored version. */
  discard = () => {
    const { conflict, base } = this.state;
    if (conflict) this.rebase(conflict.theirs, conflict.theirs.draft);
    else this.edit(() => base.draft);
  };

  /** Stops retrying, after one last attempt to save. */
  close = () => this.flush().then(() => clearTimeout(this.timer));

  private inTurn(step: () => unknown) {
    return (this.queue = this.queue.then(step, step));
  }

  private update(change: Partial<DraftState>) {
    this.state = { ...this.state, ...change };
    if (change.base) this.keep();
    this.listeners.forEach((listener) => listener());
  }

  private flushAfter(delay_ms: number) {
    clearTimeout(this.timer);
    this.timer = setTimeout(this.flush, delay_ms);
  }

  private show(draft: Draft, past: Draft[], future: Draft[]) {
    this.update({ draft, past, future });
    this.flushAfter(SAVE_AFTER_MS);
  }

  private rebase(base: Version, draft: Draft) {
    // The history goes: undoing to a state from before their changes would take those changes back too.
    this.update({
      base,
      draft: isSame(draft, base.draft) ? base.draft : draft,
      past: [],
      future: [],
      conflict: undefined,
    });
    this.flushAfter(0);
  }

  private takeIn(theirs: Version) {
    const { base, draft } = this.state;
    if (theirs.revision <= base.revision) return;
    const merged = mergeDrafts(base.draft, draft, theirs.draft, "mine");
    if (merged.clashes.length > 0) return this.update({ conflict: { theirs, clashes: merged.clashes } });
    if (!isSame(merged.draft, draft)) {
      this.host.announce(
        `This plant was changed elsewhere. You now see those changes${this.isSaved ? "" : " along with yours"}.`,
      );
    }
    this.rebase(theirs, merged.draft);
  }

  private async synchronise() {
    const failure = await this.save().then(() => undefined, asApiError);
    const found = await this.check();
    this.update({ failure, problems: failure?.problems.length ? failure.problems : found });
    if (failure && (failure.status === 0 || failure.status >= 500)) this.flushAfter(RETRY_AFTER_MS);
  }

  private async save() {
    while (!this.isSaved && !this.state.conflict) {
      const { draft, base } = this.state;
      try {
        const revision = isSame(draft, base.draft)
          ? base.revision
          : await this.host.save({ revision: base.revision, draft });
        this.update({ base: { revision, draft } });
      } catch (error) {
        const theirs = hasStatus(error, 409) ? await this.host.load() : undefined;
        if (!theirs || theirs.revision <= base.revision) throw error;
        this.takeIn(theirs);
      }
    }
  }

  private async check(): Promise<Problem[]> {
    const { study } = this.state.draft;
    if (this.checked?.study === study) return this.checked.problems;
    try {
      const { problems, ...assumed } = await this.host.check(study);
      this.checked = { study, problems };
      if (problems.length === 0) this.update({ ...assumed, assumedFor: study });
      return problems;
    } catch (error) {
      return asApiError(error).problems;
    }
  }
}

function asApiError(error: unknown): ApiError {
  return error instanceof ApiError ? error : new ApiError(0, "unexpected", String(error));
}
