#include <pluginlib/class_list_macros.hpp>

#include "raptor/rviz/goal_tool.h"
#include "raptor/rviz/operator_panel.h"

PLUGINLIB_EXPORT_CLASS(raptor::OperatorPanel, rviz::Panel)
PLUGINLIB_EXPORT_CLASS(raptor::GoalTool, rviz::Tool)
