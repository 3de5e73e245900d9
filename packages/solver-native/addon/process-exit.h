#pragma once

// Call when the addon loads. A solver thread may outlive its worker, and even `main`, so this keeps the
// addon's code mapped and keeps static destructors from running under such a thread.
void prepareForProcessExit();

// Holding one tells the exit handler that a solver thread is alive.
struct LiveThread {
  LiveThread();
  ~LiveThread();
  LiveThread(const LiveThread&) = delete;
};
