name: fullstack
description: Balanced, with rules for TypeScript, React, APIs, SQL and migrations, and lint after each edit
