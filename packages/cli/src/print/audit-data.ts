import type { AgentAudit, Audit, SentText } from "@bylaw/core";

export interface Asked {
  cwd: string;
  file?: string;
}

export const arriving = ({ instructions }: AgentAudit, ...when: SentText["arrives"][]) =>
  instructions.filter(({ arrives }) => when.includes(arrives));

export const total = (texts: SentText[], key: "bytes" | "tokens") => texts.reduce((sum, text) => sum + text[key], 0);

export function auditAsData({ agents, findings }: Audit, { file }: Asked) {
  const sizeOf = ({ path, bytes, tokens }: SentText) => ({ path, bytes, tokens });
  const agentAsData = (agent: AgentAudit) => ({
    atStart: arriving(agent, "start").map(sizeOf),
    ...(file === undefined
      ? { onDemand: arriving(agent, "later", "request").map((text) => ({ ...sizeOf(text), globs: text.globs })) }
      : { forFile: arriving(agent, "file").map(sizeOf) }),
    skills: agent.skills,
    subagents: agent.subagents,
    hooks: agent.hooks,
    servers: agent.servers,
  });
  return {
    agents: Object.fromEntries(agents.map((agent) => [agent.id, agentAsData(agent)])),
    findings: findings.map(({ code, level, path = null, line, column, target = null, message, hint }) => ({
      code,
      level,
      path,
      line,
      column,
      target,
      message,
      hint,
    })),
  };
}
