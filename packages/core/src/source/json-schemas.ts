import * as z from "zod/mini";
import { HOOK_EVENTS } from "../config.ts";
import type { DataMap } from "../data.ts";
import { flagsSchema } from "../flags/flag-schema.ts";
import { gitHooksSchemas } from "../git-hooks/git-hooks-schema.ts";
import { networkSchema } from "../network/network-policy.ts";
import * as schemas from "./schemas.ts";

// Only the test that keeps `schemas/*.json` current imports this file, so it is in no bundle.

type Schema = z.core.JSONSchema.JSONSchema;

const VARIABLE: Schema = { type: "string", pattern: "^\\{\\{ *[\\w.-]+ *\\}\\}$" };
const MAP: Schema = { type: "object" };

/** The JSON Schema of each kind of source file, by name. Unlike the zod schemas, they describe a file as written. */
export function jsonSchemas(): Record<string, DataMap> {
  const rule = fieldsOf(schemas.ruleSchema());
  const aliases = Object.entries(schemas.RULE_ALIASES).map(([alias, key]) => [alias, { $ref: `#/properties/${key}` }]);
  const ruleWithAliases = { ...rule, properties: { ...rule.properties, ...Object.fromEntries(aliases) } };
  const settings = fieldsOf(schemas.settingsSchema(), (key) => schemas.PER_TARGET_SETTINGS.includes(key));
  const files: Record<string, [title: string, Schema]> = {
    bylaw: ["Settings in bylaw.yaml and bylaw.local.yaml", asFile(withFlags(withGitHooks(withNetwork(settings))))],
    mcp: ["MCP servers", asFile(mcpFile())],
    hooks: ["Hooks", asFile(hooksFile())],
    rule: ["The header of a rule", ruleWithAliases],
    skill: ["The header of a skill", { ...fieldsOf(schemas.skillSchema()), additionalProperties: true }],
    agent: ["The header of a subagent", fieldsOf(schemas.subagentSchema())],
    command: ["The header of a command", fieldsOf(schemas.commandSchema())],
  };
  const $schema = "http://json-schema.org/draft-07/schema#";
  return Object.fromEntries(
    Object.entries(files).map(([name, [title, schema]]) => [name, { $schema, title, ...schema } as DataMap]),
  );
}

function withFlags({ properties, ...settings }: Schema): Schema {
  const { properties: values = {}, ...map } = fieldsOf(flagsSchema(), () => false);
  const each = Object.entries(values as Record<string, Schema>).map(([name, { description, anyOf = [] }]) => {
    const plain = [...anyOf, { type: "boolean" }];
    const lockable = { value: { anyOf: plain }, locked: { type: "boolean" } };
    const locked = { ...MAP, properties: lockable, required: ["value"], additionalProperties: false };
    return [name, { description, anyOf: [...plain, locked] }];
  });
  const flags = { ...map, ...(properties?.flags as Schema), properties: Object.fromEntries(each) };
  const modes = { ...(properties?.modes as Schema), additionalProperties: { $ref: "#" } };
  return { ...settings, properties: { ...properties, flags: { ...flags, additionalProperties: false }, modes } };
}

function withGitHooks({ properties, ...settings }: Schema): Schema {
  const { top, checks, tools, command } = gitHooksSchemas();
  const mapOf = (schema: z.ZodMiniObject) => fieldsOf(schema, () => false);
  const closed = (members: [string, Schema][]) => ({
    properties: Object.fromEntries(members),
    additionalProperties: false,
  });
  // Anything but a map is a switch or a short form.
  const orShort = (schema: Schema): Schema => ({ anyOf: [schema, { not: MAP }] });
  const sections = {
    checks: closed(Object.entries(checks).map(([name, options]) => [name, orShort(mapOf(options))])),
    tools: closed(Object.keys(tools.shape).map((name) => [name, { enum: ["auto", "on", "off", true, false] }])),
    commands: { additionalProperties: orShort(mapOf(command)) },
  };
  const map = mapOf(top);
  for (const [key, section] of Object.entries(sections)) Object.assign(map.properties?.[key] ?? {}, section);
  const { description } = (properties?.gitHooks ?? {}) as Schema;
  return { ...settings, properties: { ...properties, gitHooks: { description, ...orShort(map) } } };
}

function withNetwork({ properties, ...settings }: Schema): Schema {
  const network = { ...fieldsOf(networkSchema(), () => false), ...(properties?.network as Schema) };
  return { ...settings, properties: { ...properties, network: { ...network, additionalProperties: false } } };
}

function mcpFile(): Schema {
  const { properties, ...file } = fieldsOf(schemas.mcpFileSchema(), () => false);
  const server = { ...fieldsOf(schemas.serverSchema()), oneOf: [{ required: ["command"] }, { required: ["url"] }] };
  const mcpServers: Schema = {
    ...(properties?.mcpServers as Schema),
    propertyNames: { pattern: "^[\\w-]+$" },
    additionalProperties: server,
  };
  return { ...file, properties: { ...properties, mcpServers, servers: { $ref: "#/properties/mcpServers" } } };
}

function hooksFile(): Schema {
  const { properties, ...file } = fieldsOf(schemas.hooksFileSchema(), () => false);
  const hook = { $ref: "#/definitions/hook" };
  const event = { $ref: "#/definitions/event" };
  const hooks: Schema = {
    ...(properties?.hooks as Schema),
    properties: Object.fromEntries(HOOK_EVENTS.map((name) => [name, event])),
    // Each agent has events of its own.
    additionalProperties: event,
  };
  const definitions = {
    hook: fieldsOf(schemas.hookSchema()),
    event: { anyOf: [{ type: "array", items: hook }, hook, { type: "null" }] },
  };
  return { ...file, properties: { hooks }, definitions };
}

function asFile(schema: Schema): Schema {
  return { ...schema, properties: { $schema: { type: "string" }, ...schema.properties } };
}

function fieldsOf(schema: z.ZodMiniObject, mayVary = schemas.mayVaryByTarget): Schema {
  const { properties = {}, required } = z.toJSONSchema(schema, { target: "draft-7", io: "input" });
  const fields = Object.entries(properties as Record<string, Schema>).map(([key, { description, ...exact }]) => {
    const forms = [...formsOf(exact, mayVary(key)), ...(required?.includes(key) ? [] : [{ type: "null" }])];
    return [key, { description, ...(exact.type === "object" && !mayVary(key) ? writtenMap(exact) : { anyOf: forms }) }];
  });
  return { type: "object", properties: Object.fromEntries(fields), required, additionalProperties: false };
}

/** The ways to write a value: as it is, as `coerce` takes it, as a variable, or by target. */
function formsOf(exact: Schema, mayVary: boolean): Schema[] {
  const plain = plainFormsOf(exact, mayVary);
  if (!mayVary) return plain;
  const choices = exact.type === "object" ? [plain[0] as Schema] : plain;
  return [...plain, { ...MAP, additionalProperties: { anyOf: [...choices, { type: "null" }] } }];
}

function plainFormsOf(exact: Schema, mayVary = false): Schema[] {
  if (exact.properties) return [exact];
  if (exact.type === "object") {
    const values = exact.additionalProperties as Schema;
    return [
      values.type === "string" ? { ...MAP, additionalProperties: { anyOf: formsOf(values, mayVary) } } : MAP,
      VARIABLE,
    ];
  }
  if (exact.type === "array") {
    const items = plainFormsOf(exact.items as Schema);
    return [{ type: "array", items: { anyOf: items } }, ...items];
  }
  return exact.type === "string" && !exact.enum
    ? [{ ...exact, type: ["string", "number", "boolean"] as never }]
    : [exact, VARIABLE];
}

function writtenMap({ additionalProperties }: Schema): Schema {
  const { type } = additionalProperties as Schema;
  return { type: ["object", "null"] as never, additionalProperties: type ? { type } : true };
}
