name: balanced
description: Four short rules, everyday skills, a reviewer, and a question before anything destructive
