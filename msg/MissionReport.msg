# How the newest mission stands.
uint32 id        # missions are counted from 1; 0 for one that was refused
string name
uint8 result     # one of raptor/Status's; REACHED if each step was done, or skipped by its own leave
string result_name
string detail
bool paused
uint32 step      # the index of the step under way, or of the last that was begun
StepReport[] steps
