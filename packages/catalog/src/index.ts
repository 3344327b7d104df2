import { fileURLToPath } from "node:url";

/** Holds `templates/`, `skeletons/` and `presets/NAME/`, each a folder in Bylaw's source format. */
export const catalogFolder: string = fileURLToPath(new URL("content", import.meta.url));
