import { expect, test } from "vitest";
import { Campaign } from "../packages/heuristics/src/search/continuous/jobs/campaign.ts";

/** 100 of work, begun with 60 allowed: 40 drafting, 40 annealing and 20 sizing. */
const begun = (): Campaign => new Campaign(100, 60, 0.5, 20);

test("a campaign goes through its stages by its own work", () => {
  const campaign = begun();
  const kinds = [39, 2, 38, 2].map((work) => {
    campaign.count(work);
    const { kind } = campaign.stageAt(60, 0.01);
    expect(campaign.isSizing).toBe(kind === "sizing");
    return kind;
  });
  expect([kinds, campaign.isOver]).toEqual([["drafting", "annealing", "annealing", "sizing"], false]);
});

test("the clock hurries a campaign on, so that it is sized before the run ends", () => {
  const campaign = begun();
  expect([59, 30, 11].map((allowance) => campaign.stageAt(allowance, 0.01).kind)).toEqual([
    "drafting",
    "annealing",
    "sizing",
  ]);
});
