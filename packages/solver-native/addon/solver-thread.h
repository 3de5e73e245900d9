#pragma once

#include <atomic>
#include <condition_variable>
#include <functional>
#include <memory>
#include <mutex>
#include <optional>
#include <string>
#include <vector>

class Highs;

// Stands in for the option log_to_console, since standard output is for results. Call it on the solver's thread.
void logToStandardError(Highs& highs, bool isWanted);

// What a run has to tell since it was last asked.
struct Report {
  std::optional<int> status;  // HiGHS's model status, once the run has ended
  std::optional<std::string> error;
  std::optional<std::vector<double>> values;
  std::optional<std::vector<double>> rowDuals;
  std::optional<double> bound;
};

// One solve. The solver's thread writes to it; the JavaScript thread reads it, or walks away.
class Run {
 public:
  void stop();
  bool mustStop() const { return mustStop_; }
  // While HiGHS runs, the place of its time limit; otherwise null.
  void lendTimeLimit(double* timeLimit);

  // Waits until the run ends or the time has passed, and takes the news.
  Report await(double milliseconds);
  void publish(const std::function<void(Report&)>& write);

 private:
  std::mutex mutex_;
  std::condition_variable ended_;
  Report news_;
  std::atomic<bool> mustStop_{false};
  volatile double* timeLimit_ = nullptr;
};

// A HiGHS object that is created, changed, run and destroyed on a thread of its own, because its scheduler is
// thread-local. No method waits for HiGHS, so the caller stays responsive even where HiGHS polls nothing.
class SolverThread {
 public:
  // Runs on the solver's thread, and throws to fail the next run.
  using Edit = std::function<void(Highs&)>;

  SolverThread();
  // Asks the run to stop and leaves the thread to clean up after itself.
  ~SolverThread();

  // Edits are held back until `start`, so that a solve costs one hand-over between threads.
  void edit(Edit edit);
  // Queues a run. An earlier one that is still going is asked to stop, and finishes first.
  void start();
  Run& run() { return *run_; }

 private:
  struct Inbox;
  std::shared_ptr<Inbox> inbox_;
  std::vector<Edit> edits_;
  std::shared_ptr<Run> run_ = std::make_shared<Run>();
};
