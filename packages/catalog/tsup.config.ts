import { defineConfig } from "tsup";
import library from "../../tsup.config.ts";
import { assemble } from "./assemble.ts";

export default defineConfig({ ...library, onSuccess: async () => assemble("dist/content") });
