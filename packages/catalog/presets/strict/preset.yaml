name: strict
description: Balanced, with locked flags, test gates, git checks, and modes for a freeze or an incident
