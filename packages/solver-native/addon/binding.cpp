// The JavaScript face of SolverThread; src/addon.ts gives the types. Arguments are copied here, on the calling
// thread, since the solver's thread must never touch JavaScript values.
#include <Highs.h>
#include <napi.h>

#include <algorithm>
#include <stdexcept>

#include "process-exit.h"
#include "solver-thread.h"

namespace {

template <typename To, typename From>
std::vector<To> copy(Napi::Value value, napi_typedarray_type type) {
  if (!value.IsTypedArray() || value.As<Napi::TypedArray>().TypedArrayType() != type)
    throw Napi::TypeError::New(value.Env(), "an array of the model is not of its declared type");
  const auto array = value.As<Napi::TypedArrayOf<From>>();
  return std::vector<To>(array.Data(), array.Data() + array.ElementLength());
}

std::vector<double> numbers(Napi::Value value) { return copy<double, double>(value, napi_float64_array); }
std::vector<HighsInt> indices(Napi::Value value) { return copy<HighsInt, int32_t>(value, napi_int32_array); }

Napi::Float64Array toJavaScript(Napi::Env env, const std::vector<double>& values) {
  auto array = Napi::Float64Array::New(env, values.size());
  std::copy(values.begin(), values.end(), array.Data());
  return array;
}

void require(bool holds, const std::string& complaint) {
  if (!holds) throw std::runtime_error(complaint);
}

void accept(HighsStatus status, const std::string& what) { require(status != HighsStatus::kError, "HiGHS refuses " + what); }

struct Bounds {
  std::vector<double> lower, upper;
  Bounds(Napi::Value lowerArray, Napi::Value upperArray) : lower(numbers(lowerArray)), upper(numbers(upperArray)) {}
  void requireSize(size_t size) const { require(lower.size() == size && upper.size() == size, "bounds differ in length"); }
};

class HighsThread : public Napi::ObjectWrap<HighsThread> {
 public:
  explicit HighsThread(const Napi::CallbackInfo& info) : ObjectWrap(info) {
    try {
      thread_.emplace();
    } catch (const std::exception& error) {
      throw Napi::Error::New(info.Env(), std::string("cannot start a thread for HiGHS: ") + error.what());
    }
  }

  static Napi::Function define(Napi::Env env) {
    return DefineClass(env, "HighsThread",
                       {InstanceMethod("setColumns", &HighsThread::setColumns),
                        InstanceMethod("addRows", &HighsThread::addRows),
                        InstanceMethod("setColumnBounds", &HighsThread::setColumnBounds),
                        InstanceMethod("setRowBounds", &HighsThread::setRowBounds),
                        InstanceMethod("setOption", &HighsThread::setOption),
                        InstanceMethod("start", &HighsThread::start),
                        InstanceMethod("wait", &HighsThread::wait),
                        InstanceMethod("stop", &HighsThread::stop),
                        InstanceMethod("dispose", &HighsThread::dispose)});
  }

 private:
  std::optional<SolverThread> thread_;

  SolverThread& thread() {
    if (!thread_) throw Napi::Error::New(Env(), "the solver has been disposed");
    return *thread_;
  }

  void setColumns(const Napi::CallbackInfo& info) {
    const auto columns = info[0].ToObject();
    HighsLp lp;
    lp.sense_ = info[1].ToBoolean() ? ObjSense::kMaximize : ObjSense::kMinimize;
    lp.offset_ = info[2].ToNumber();
    lp.col_cost_ = numbers(columns.Get("cost"));
    lp.col_lower_ = numbers(columns.Get("lower"));
    lp.col_upper_ = numbers(columns.Get("upper"));
    lp.num_col_ = lp.a_matrix_.num_col_ = lp.col_cost_.size();
    lp.a_matrix_.start_.assign(lp.num_col_ + 1, 0);
    const auto flags = copy<bool, uint8_t>(columns.Get("integer"), napi_uint8_array);
    if (std::find(flags.begin(), flags.end(), true) != flags.end())
      for (bool flag : flags) lp.integrality_.push_back(flag ? HighsVarType::kInteger : HighsVarType::kContinuous);
    thread().edit([lp = std::move(lp)](Highs& highs) {
      require(lp.integrality_.empty() || lp.integrality_.size() == lp.col_cost_.size(), "columns differ in length");
      accept(highs.passModel(lp), "the columns");
    });
  }

  void addRows(const Napi::CallbackInfo& info) {
    const auto rows = info[0].ToObject();
    thread().edit([bounds = Bounds(rows.Get("lower"), rows.Get("upper")), start = indices(rows.Get("start")),
                   column = indices(rows.Get("column")), value = numbers(rows.Get("value"))](Highs& highs) {
      bounds.requireSize(start.size() - 1);
      require(column.size() == value.size() && size_t(start.back()) == value.size(), "rows differ in length");
      accept(highs.addRows(start.size() - 1, bounds.lower.data(), bounds.upper.data(), value.size(), start.data(),
                           column.data(), value.data()),
             "the rows: a coefficient or bound is too large, or a column is unknown or repeated");
    });
  }

  void setColumnBounds(const Napi::CallbackInfo& info) {
    thread().edit([set = indices(info[0]), bounds = Bounds(info[1], info[2])](Highs& highs) {
      bounds.requireSize(set.size());
      accept(highs.changeColsBounds(set.size(), set.data(), bounds.lower.data(), bounds.upper.data()), "the column bounds");
    });
  }

  void setRowBounds(const Napi::CallbackInfo& info) {
    thread().edit([set = indices(info[0]), bounds = Bounds(info[1], info[2])](Highs& highs) {
      bounds.requireSize(set.size());
      accept(highs.changeRowsBounds(set.size(), set.data(), bounds.lower.data(), bounds.upper.data()), "the row bounds");
    });
  }

  void setOption(const Napi::CallbackInfo& info) {
    thread().edit([name = info[0].ToString().Utf8Value(), value = info[1].ToString().Utf8Value()](Highs& highs) {
      HighsOptionType type;
      require(highs.getOptionType(name, type) == HighsStatus::kOk, "HiGHS has no option \"" + name + "\"");
      const std::string what = value + " for option \"" + name + "\"";
      if (name == "log_to_console") {
        accept(highs.setOptionValue(name, value), what);
        return logToStandardError(highs, highs.getOptions().log_to_console);
      }
      if (type != HighsOptionType::kDouble) return accept(highs.setOptionValue(name, value), what);
      // HiGHS itself would read any text as the number 0.
      char* end;
      const double number = std::strtod(value.c_str(), &end);
      accept(value.empty() || *end ? HighsStatus::kError : highs.setOptionValue(name, number), what);
    });
  }

  void start(const Napi::CallbackInfo& info) {
    if (info[0].ToBoolean()) thread().edit([](Highs& highs) { highs.clearSolver(); });
    if (!info[1].IsUndefined()) {
      HighsSolution solution;
      solution.col_value = numbers(info[1]);
      thread().edit([solution = std::move(solution)](Highs& highs) { accept(highs.setSolution(solution), "the start"); });
    }
    thread().start();
  }

  Napi::Value wait(const Napi::CallbackInfo& info) {
    const Report report = thread().run().await(info[0].ToNumber());
    if (report.error) throw Napi::Error::New(Env(), *report.error);
    auto news = Napi::Object::New(Env());
    if (report.status) news.Set("status", *report.status);
    if (report.bound) news.Set("bound", *report.bound);
    if (report.values) news.Set("values", toJavaScript(Env(), *report.values));
    if (report.rowDuals) news.Set("rowDuals", toJavaScript(Env(), *report.rowDuals));
    return news;
  }

  void stop(const Napi::CallbackInfo&) { thread().run().stop(); }
  void dispose(const Napi::CallbackInfo&) { thread_.reset(); }
};

Napi::Object initialize(Napi::Env env, Napi::Object exports) {
  prepareForProcessExit();
  exports.Set("version", highsVersion());
  exports.Set("HighsThread", HighsThread::define(env));
  return exports;
}

}  // namespace

NODE_API_MODULE(lotsmith_highs, initialize)
