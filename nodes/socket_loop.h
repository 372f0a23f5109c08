// The onboard nodes do their work on roscpp's socket thread. Otherwise each message, in or out, wakes that
// thread and then another, and those wake-ups cost as much as the map.
#pragma once

#include <functional>

namespace raptor {

/// Calls `pass` over and over until ROS shuts down, and throws what it throws. What one pass publishes is
/// written before the next. Nothing is read during a pass but by the functions below, so it must begin with
/// one of them, and must never wait for a service.
void runOnSocketThread(const std::function<void()>& pass);

/// Reads the messages that have come, into their queues.
void readSockets();

/// Goes on reading until a callback is in the global queue, for `seconds` at most.
void awaitCallback(double seconds);

}  // namespace raptor
