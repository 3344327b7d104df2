name: minimal
description: No force pushes and no reading of secrets, with one short rule
