#include "solver-thread.h"

#include <Highs.h>

#include <chrono>
#include <cmath>
#include <cstdio>
#include <deque>
#include <thread>
#include <utility>

#include "process-exit.h"

static_assert(HIGHS_VERSION_MAJOR > 1 || HIGHS_VERSION_MINOR >= 11, "HiGHS 1.11 or later is needed");
static_assert(HIGHS_VERSION_MAJOR != 1 || HIGHS_VERSION_MINOR != 14 || HIGHS_VERSION_PATCH != 0,
              "HiGHS 1.14.0 is known to give wrong answers");

namespace {

struct Job {
  std::vector<SolverThread::Edit> edits;
  std::shared_ptr<Run> run;
};

// Lets `Run::stop` cut HiGHS's time limit short during one run, and puts the limit back afterwards.
class TimeLimitLoan {
 public:
  TimeLimitLoan(Highs& highs, Run& run)
      : run_(run), limit_(const_cast<HighsOptions&>(highs.getOptions()).time_limit), original_(limit_) {
    run_.lendTimeLimit(&limit_);
  }

  ~TimeLimitLoan() {
    run_.lendTimeLimit(nullptr);
    limit_ = original_;
  }

 private:
  Run& run_;
  double& limit_;
  const double original_;
};

void listen(Highs& highs, Run& run) {
  const size_t columnCount = highs.getNumCol();
  highs.setCallback([&run, columnCount](int type, const std::string&, const HighsCallbackOutput* out,
                                        HighsCallbackInput* in, void*) {
    if (type == kCallbackMipImprovingSolution) {
      if (out->mip_solution.size() == columnCount) run.publish([&](Report& news) { news.values = out->mip_solution; });
      return;
    }
    in->user_interrupt = run.mustStop();
    if (type == kCallbackMipInterrupt && std::isfinite(out->mip_dual_bound))
      run.publish([&](Report& news) { news.bound = out->mip_dual_bound; });
  });
  for (auto type : {kCallbackSimplexInterrupt, kCallbackIpmInterrupt, kCallbackMipInterrupt, kCallbackMipImprovingSolution})
    highs.startCallback(type);
}

Report solve(Highs& highs, Run& run) {
  Report report;
  report.status = static_cast<int>(HighsModelStatus::kInterrupt);
  const TimeLimitLoan loan(highs, run);
  if (run.mustStop()) return report;
  listen(highs, run);
  highs.zeroAllClocks();
  highs.run();
  report.status = static_cast<int>(highs.getModelStatus());
  const HighsInfo& info = highs.getInfo();
  if (info.valid) report.bound = info.mip_dual_bound;
  if (info.primal_solution_status == kSolutionStatusFeasible) report.values = highs.getSolution().col_value;
  if (info.dual_solution_status == kSolutionStatusFeasible) report.rowDuals = highs.getSolution().row_dual;
  return report;
}

}  // namespace

void logToStandardError(Highs& highs, bool isWanted) {
  highs.setOptionValue("log_to_console", false);
  auto& log = const_cast<HighsOptions&>(highs.getOptions()).log_options;
  log.user_log_callback = nullptr;
  if (isWanted) log.user_log_callback = [](HighsLogType, const char* line, void*) { std::fputs(line, stderr); };
}

void Run::stop() {
  std::lock_guard lock(mutex_);
  mustStop_ = true;
  // Presolve calls no callback, and could hold a core for minutes after we have left, but it does read its
  // time limit. HiGHS takes no lock to read it: this one aligned store gives it either the old value or zero.
  if (timeLimit_) *timeLimit_ = 0;
}

void Run::lendTimeLimit(double* timeLimit) {
  std::lock_guard lock(mutex_);
  timeLimit_ = timeLimit;
}

Report Run::await(double milliseconds) {
  std::unique_lock lock(mutex_);
  ended_.wait_for(lock, std::chrono::duration<double, std::milli>(milliseconds),
                  [this] { return news_.status || news_.error; });
  return std::exchange(news_, {});
}

void Run::publish(const std::function<void(Report&)>& write) {
  std::unique_lock lock(mutex_);
  write(news_);
  const bool hasEnded = news_.status || news_.error;
  lock.unlock();
  if (hasEnded) ended_.notify_one();
}

struct SolverThread::Inbox {
  std::mutex mutex;
  std::condition_variable arrived;
  std::deque<Job> jobs;

  // A job without a run closes the thread.
  void post(Job job) {
    std::unique_lock lock(mutex);
    jobs.push_back(std::move(job));
    lock.unlock();
    arrived.notify_one();
  }

  Job take() {
    std::unique_lock lock(mutex);
    arrived.wait(lock, [this] { return !jobs.empty(); });
    Job job = std::move(jobs.front());
    jobs.pop_front();
    return job;
  }

  void serve() {
    Highs highs;
    highs.setOptionValue("output_flag", false);
    highs.setOptionValue("threads", 1);
    logToStandardError(highs, true);
    // After a failed edit the model is not what the caller believes, so every later run fails too.
    std::optional<std::string> failure;
    for (Job job = take(); job.run; job = take()) {
      Report report;
      try {
        if (!failure) {
          for (const Edit& edit : job.edits) edit(highs);
          report = solve(highs, *job.run);
        }
      } catch (const std::exception& error) {
        failure = error.what();
      }
      report.error = failure;
      job.run->publish([&](Report& news) { news = std::move(report); });
    }
  }
};

SolverThread::SolverThread() : inbox_(std::make_shared<Inbox>()) {
  std::thread([inbox = inbox_, live = std::make_shared<LiveThread>()] { inbox->serve(); }).detach();
}

SolverThread::~SolverThread() {
  run_->stop();
  inbox_->post({});
}

void SolverThread::edit(Edit edit) { edits_.push_back(std::move(edit)); }

void SolverThread::start() {
  run_->stop();
  run_ = std::make_shared<Run>();
  inbox_->post({std::exchange(edits_, {}), run_});
}
