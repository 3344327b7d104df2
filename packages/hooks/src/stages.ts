export const STAGES = ["pre-commit", "commit-msg", "pre-push"] as const;

export type Stage = (typeof STAGES)[number];
