// actionlib's client, in which GCC at -O1 takes an empty boost::function for an uninitialised one.
#pragma once

#pragma GCC diagnostic push
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <actionlib/client/simple_action_client.h>
#pragma GCC diagnostic pop
