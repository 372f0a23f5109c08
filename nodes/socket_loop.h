#pragma once

#include <functional>

namespace raptor {

/// Calls `tick` every `period` seconds until ROS shuts down, and throws what it throws.
///
/// It runs on roscpp's socket thread, which reads what has come just before each tick, writes just after it,
/// and sleeps in between. Otherwise that thread wakes for each message, in or out, and those wake-ups cost
/// more than all of the server's work. So `tick` must never wait for a message or a service.
void runOnSocketThread(double period, const std::function<void()>& tick);

}  // namespace raptor
