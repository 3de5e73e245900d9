/** Names each skipped test after a run. CI installs every tool that a test needs, so there a skip is a failure. */
export default class SkipReporter {
  onInit(vitest) {
    this.isFiltered = Boolean(vitest.config.testNamePattern);
  }

  onTestRunEnd(modules) {
    const skipped = modules.flatMap((module) => [...module.children.allTests("skipped")]);
    if (skipped.length === 0 || this.isFiltered) return;
    console.log("Skipped, because a tool that they need is missing here (see docs/extending.md):");
    for (const test of skipped) console.log(`  ${test.module.relativeModuleId} > ${test.fullName}`);
    if (process.env.CI !== "true") return;
    console.error("With CI=true, no test may be skipped.");
    process.exitCode = 1;
  }
}
