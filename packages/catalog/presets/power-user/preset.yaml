name: power-user
description: Balanced, with every workflow skill and subagent, for long and parallel work
