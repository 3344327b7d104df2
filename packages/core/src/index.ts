// biome-ignore-all assist/source/organizeImports: grouped by purpose

// The pipeline, in its order.
export { type LoadOptions, load, type Source } from "./source/load.ts";
export { type Rendering, render, type TargetSummary } from "./render/render.ts";
export { plan } from "./plan/plan.ts";
export { apply } from "./apply/apply.ts";
export { finishInterrupted } from "./apply/finish-interrupted.ts";
export type { Change, Conflict, Plan, Resolution } from "./plan/changes.ts";
export type { PlanOptions } from "./plan/judge.ts";
export { BylawError, type Notice } from "./notice.ts";
export { hintFor } from "./source/suggest.ts";

// Other ways to arrive at a plan.
export { planClean } from "./plan/plan-clean.ts";
export { planSetting, planSourceAppend } from "./plan/plan-source.ts";
export { planRevert } from "./backup/plan-revert.ts";
export { type Backup, deleteBackup, listBackups } from "./backup/backups.ts";

// Copies from the catalog, a preset or any other folder in source format.
export { type Collection, readCollection, type Template } from "./install/collection.ts";
export type { Kind } from "./install/kinds.ts";
export { type ListedItem, listItems, listPresets } from "./install/list-installed.ts";
export { planAdd } from "./install/plan-add.ts";
export { planRemove } from "./install/plan-remove.ts";
export { planUpdate } from "./install/plan-update.ts";
export type { SourcePlan } from "./install/source-edit.ts";

// The adapter contract.
export {
  type Adapter,
  type AdapterPaths,
  type Capabilities,
  defineAdapter,
  type Entry,
  type GenerateContext,
  type Generated,
  type GeneratedFile,
  type Project,
  type WholeFile,
} from "./adapter.ts";
export type { Command, Hook, McpServer, NormalizedConfig, Rule, Skill, Subagent } from "./config.ts";
export type { Dialect, Replies, ToolShape } from "./dialect.ts";
export type { CommandRule, FileDenial, GitGate, Guard, Policy, PolicyRules } from "./policy.ts";
export type { Flag, Flags } from "./flags/flag-schema.ts";
export type { HostEntry, HostRules, NetworkCapabilities, NetworkPolicy } from "./network/network-policy.ts";
export type { DataMap } from "./data.ts";
export { findPackage } from "./source/load-adapter.ts";
export { openProject } from "./project/open-project.ts";

// What git hooks are built on.
export { loadSettings, type ProjectSettings } from "./source/load-settings.ts";
export { flagsInGit } from "./flags/git-flags.ts";
export type { GitHooks } from "./git-hooks/git-hooks-schema.ts";
export { draftFiles, type FileDraft } from "./plan/draft-files.ts";
export { type DataEditor, loadEditor } from "./formats/data-editor.ts";
export { cleanText, lineEndOf } from "./project/text.ts";

// What adapters have in common.
export { markFor } from "./formats/mark.ts";
export { markdownFile } from "./formats/markdown.ts";
export { tomlFile } from "./formats/print-toml.ts";
export { coverageOf, hostPatterns } from "./network/network-policy.ts";
export { ignoreBlock } from "./render/ignore-block.ts";
export { subagentTools } from "./render/subagent-tools.ts";
export { joinGenerated } from "./render/join-generated.ts";
export { mcpJsonEntry } from "./render/mcp-json.ts";
export { nativePrefixes } from "./render/native-prefixes.ts";
export { type StartFolder, startFolders } from "./render/start-folders.ts";
export { pointTo } from "./render/pointers.ts";
export { respellVariables } from "./render/references.ts";
export { translateHooks } from "./render/translate-hooks.ts";
export { pathFor } from "./target.ts";

// What each client loads.
export { type AgentAudit, type Audit, type AuditOptions, audit, type SentText } from "./audit/audit.ts";
export type { Loaded, Situation } from "./loads/loaded.ts";
export { openScan } from "./loads/open-scan.ts";
export type { Scan } from "./loads/scan.ts";
export type { InstructionPlace } from "./loads/instructions.ts";

// What a fetcher of remote sources needs.
export { type Grant, isRemote, type LayerFiles, type Pin, type RemoteLayer, type Remotes } from "./remote.ts";
export { isPresetFile } from "./source/list-files.ts";
export { isPlainPath } from "./project/paths.ts";
export { LIMITS } from "./limits.ts";

// Plugins.
export type { PluginFormat, PluginIdentity } from "./plugin/format.ts";
export { pluginManifests } from "./plugin/manifests.ts";
export { renderPlugin } from "./plugin/render-plugin.ts";
export { planExport, planFiles } from "./plan/plan-export.ts";

// Presets from elsewhere.
export { type InspectedPreset, inspectPreset, readSharedCollection } from "./install/inspect-preset.ts";
export { grantsIn, listCopies, planRemovePreset, planShared } from "./install/plan-shared.ts";
export { asPreset, comparePins, listedSources } from "./install/share-source.ts";
