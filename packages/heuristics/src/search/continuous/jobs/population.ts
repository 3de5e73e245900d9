import type { Random, Schedule } from "@lotsmith/core";
import { beats } from "../annealing/annealer.ts";
import type { Temperatures } from "../annealing/temperature.ts";
import type { Candidate, Tuning } from "../annealing/annealing-context.ts";
import type { Run } from "../../../run/method.ts";
import { POPULATION } from "../../tuning/continuous.ts";
import { nextSeverity } from "../annealing/penalties.ts";
import type { Outline } from "../bound/outline.ts";

export interface Member extends Candidate {
  /** Attempts to improve it since the last that did. */
  failures: number;
}

/** The plans that the workers share: the best one, and others that differ from it enough to lend it parts. */
export class Population {
  tuning: Tuning = { melting: 0, frozen: 0, severity: 1 };
  /** As the first plans found it. */
  slowness = 1;
  /** The last that the solver had, and the bound that came of it. */
  relaxation: { outline: Outline; bound: number } | undefined;
  /** Best first. */
  #members: Member[] = [];
  readonly #capacity: number;

  constructor(threads: number) {
    this.#capacity = Math.max(POPULATION.fewestMembers, threads);
  }

  get isTuned(): boolean {
    return this.tuning.melting > 0;
  }

  /** Each measurement is noisy, so they are averaged. */
  learn({ melting, frozen }: Temperatures): void {
    const mean = (known: number, measured: number): number => Math.sqrt((known || measured) * measured);
    this.tuning = {
      ...this.tuning,
      melting: mean(this.tuning.melting, melting),
      frozen: mean(this.tuning.frozen, frozen),
    };
  }

  get leader(): Member | undefined {
    return this.#members[0];
  }

  /** A member to improve: the better and the less tried, the likelier. */
  choose(random: Random): Member {
    const weights = this.#members.map(({ failures }, rank) =>
      rank === 0 ? 1 : 1 / ((1 + rank) * (1 + failures)),
    );
    return this.#members[random.weighted(weights)];
  }

  donorsFor(member: Member, random: Random): Schedule[] {
    const others = this.#members.filter((other) => other !== member);
    const count = Math.max(POPULATION.fewestDonors, this.#capacity >> 1);
    // The best few hold the gains that were found side by side; the others bring new shapes.
    const chosen = [...others.slice(0, count >> 1), ...random.shuffled(others.slice(count >> 1))].slice(
      0,
      count,
    );
    return chosen.map((other) => other.schedule);
  }

  add(candidate: Candidate): void {
    if (this.#members.some((member) => !beats(member, candidate) && !beats(candidate, member))) return;
    if (this.#members.length >= this.#capacity) this.#remove(this.#mostSpent());
    const place = this.#members.findIndex((member) => beats(candidate, member));
    this.#members.splice(place < 0 ? this.#members.length : place, 0, { ...candidate, failures: 0 });
  }

  /** Takes in the result of an attempt to improve a member. */
  replace(member: Member, result: Candidate | undefined): void {
    if (!result || !beats(result, member)) return void member.failures++;
    this.#remove(member);
    this.add(result);
  }

  /** Takes in a plan that came from outside, such as the user's start or one that the bound came by. */
  follow({ best }: Run): void {
    const candidate = best && { schedule: best.schedule, cost: best.objective, isValid: true, faults: 0 };
    // The checker and the search add up the same costs in different orders.
    if (
      candidate &&
      (!this.leader ||
        beats({ ...candidate, cost: candidate.cost + 1e-7 * Math.abs(candidate.cost) }, this.leader))
    )
      this.add(candidate);
  }

  judgePenalties(severityUsed: number, endedValid: boolean): void {
    this.tuning = { ...this.tuning, severity: nextSeverity(this.tuning.severity, severityUsed, endedValid) };
    // Costs under milder penalties would shut out every later plan that is still not valid.
    if (!endedValid) for (const member of this.#members) if (!member.isValid) member.cost = Number.MAX_VALUE;
  }

  /** Evicting the worst instead would fill the population with the leader's descendants. */
  #mostSpent(): Member {
    const spent = (member: Member): number =>
      member.isValid ? member.failures + this.#members.indexOf(member) / 2 : Infinity;
    return this.#members.slice(1).reduce((most, member) => (spent(member) >= spent(most) ? member : most));
  }

  #remove(member: Member): void {
    this.#members = this.#members.filter((other) => other !== member);
  }
}
