<!-- The path has no folder, or an RViz from Debian would not find an installed plugin. -->
<library path="libraptor_rviz">
  <class name="raptor/Operator" type="raptor::OperatorPanel" base_class_type="rviz::Panel">
    <description>Shows what raptor does and why, and has the controls of a flight.</description>
  </class>
  <class name="raptor/Goal" type="raptor::GoalTool" base_class_type="rviz::Tool">
    <description>Sends raptor a goal, with a height and a heading.</description>
  </class>
</library>
