export const STAGES = ["pre-commit", "commit-msg", "pre-push"];
