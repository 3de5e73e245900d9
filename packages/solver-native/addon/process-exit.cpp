#include "process-exit.h"

#include <atomic>
#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <mutex>
#include <thread>

#ifdef _WIN32
#include <windows.h>
#else
#include <dlfcn.h>
#endif

namespace {

std::atomic<int> liveThreads{0};

// Node.js unloads an addon when the last worker that loaded it ends.
void pinAddon() {
#ifdef _WIN32
  HMODULE self;
  GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                     reinterpret_cast<LPCSTR>(&liveThreads), &self);
#else
  Dl_info self;
  if (dladdr(&liveThreads, &self)) dlopen(self.dli_fname, RTLD_LAZY | RTLD_NODELETE);
#endif
}

#if defined(__GLIBC__)
// Node.js does this in an exit handler that is older than ours, and so would never get its turn.
void restoreTerminal() {
  // `node::ResetStdio` also makes shared pipes blocking again, but it is no promised part of Node.js.
  if (void* reset = dlsym(RTLD_DEFAULT, "_ZN4node10ResetStdioEv")) reinterpret_cast<void (*)()>(reset)();
  else if (void* reset = dlsym(RTLD_DEFAULT, "uv_tty_reset_mode")) reinterpret_cast<int (*)()>(reset)();
}
#endif

// Registered after HiGHS's static objects were built, so it runs before they are destroyed.
// Windows needs nothing: it ends all other threads first.
void guardExit() {
#if defined(__GLIBC__)
  on_exit(
      [](int status, void*) {
        if (liveThreads == 0) return;
        std::fflush(nullptr);
        restoreTerminal();
        std::_Exit(status);
      },
      nullptr);
#elif !defined(_WIN32)
  // Without the exit status we cannot leave early, so give the threads a moment to notice their stop.
  std::atexit([] {
    for (int waited = 0; liveThreads > 0 && waited < 500; waited++)
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
  });
#endif
}

}  // namespace

void prepareForProcessExit() {
  static std::once_flag once;
  std::call_once(once, [] {
    pinAddon();
    guardExit();
  });
}

LiveThread::LiveThread() { liveThreads++; }
LiveThread::~LiveThread() { liveThreads--; }
