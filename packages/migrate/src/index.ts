import type { ToolReader } from "@bylaw/core/import";
import { codi } from "./codi/index.ts";
import { ruler } from "./ruler.ts";
import { rulesync } from "./rulesync/index.ts";
import { uac } from "./uac/index.ts";

const readers: ToolReader[] = [codi, rulesync, ruler, uac];

export default readers;
