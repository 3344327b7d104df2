import { parse } from "smol-toml";
import { describe, expect, test } from "vitest";
import { generatedFor } from "../adapters/generated.ts";
import { configsOf, loadProject, problemsOf } from "../source/load-project.ts";
import { ALL_TARGETS, settings } from "../support/project.ts";

const own = (more) => ({ "bylaw.yaml": settings(["codex"], more) });
const texts = (entries) => entries.map(({ text }) => text);

describe("the source", () => {
  test("hosts are normalised, filled from variables, and kept once", async () => {
    const allow = '[Example.COM., example.com, "**.bücher.example", 2130706433, "[::1]", "{{host}}"]';
    const { network } = await loadProject(
      own(`variables: { host: a.test }\nnetwork: { allow: ${allow}, deny: b.test }`),
    );
    expect(texts(network.allow)).toEqual(["example.com", "**.xn--bcher-kva.example", "127.0.0.1", "::1", "a.test"]);
    expect(network).toMatchObject({ deny: [{ text: "b.test", source: { line: 4 } }], mode: "full", allowLocal: false });
  });

  test.each([
    ['network:\n  allow:\n    - a.test\n    - "*"', "error invalid-host bylaw.yaml:6"],
    ["network:\n  allow: []\n  deny: [https://a.test]", "error invalid-host bylaw.yaml:5"],
    ["network:\n  allow: []\n  mode: read", "error invalid-value bylaw.yaml:5"],
    ["network:\n  allow: []\n  denny: [a.test]", "error unknown-key bylaw.yaml:5"],
    ["network: [a.test]", "error invalid-value bylaw.yaml:3"],
    ['modes:\n  off:\n    network: { deny: ["*"] }', "error invalid-host bylaw.yaml:5"],
    ["network: { deny: [a.test] }", "warning network-closed bylaw.yaml:3"],
  ])("%j gives %s", async (text, problem) => {
    expect(await problemsOf(own(text))).toEqual([problem]);
  });

  const STRICT = "network: { allow: [a.test], deny: [bad.test], mode: limited, allowLocal: false }";
  const LOOSE = "network: { allow: [b.test], deny: [worse.test], mode: full, allowLocal: true }";

  test.each([
    ["a project", { ...own(`extends: [../base]\ntypes: [rules]\n${LOOSE}`), "../base/bylaw.yaml": STRICT }],
    ["a mode", own(`${STRICT}\nmode: open\nmodes: { open: { ${LOOSE} } }`)],
    ["a personal file", { ...own(`outputs: ignored\n${STRICT}`), "bylaw.local.yaml": `types: [rules]\n${LOOSE}` }],
    [
      "a personal file that drops a layer",
      {
        ...own("outputs: ignored\nextends: [../base]"),
        "../base/bylaw.yaml": STRICT,
        "bylaw.local.yaml": `extends: []\n${LOOSE}`,
      },
    ],
  ])("%s replaces the allow list, and loosens nothing else", async (_, files) => {
    const { codex, notices } = await configsOf(files);
    const { allow, deny, mode, allowLocal } = codex.policy.network;
    expect([texts(allow), texts(deny), mode, allowLocal]).toEqual([
      ["b.test"],
      ["bad.test", "worse.test"],
      "limited",
      false,
    ]);
    expect(notices.map(({ code }) => code)).toEqual(["network-loosened", "network-loosened"]);
  });

  test("types keeps a project's own policy from an agent, but not from the proxy", async () => {
    const { team, network } = await loadProject(own(`types: [rules]\n${STRICT}`));
    expect([team[0].config.policy.network, texts(network.deny)]).toEqual([undefined, ["bad.test"]]);
  });
});

describe("native output", () => {
  const LISTS = 'allow: ["**.a.test", "*.b.test", "*.c.a.test"], deny: [bad.a.test, "*.d.a.test"]';
  const generated = (more, targets = ALL_TARGETS) => generatedFor(targets, { "app/file": "" }, more);

  test("each agent gets the lists in its own spelling, and loses them with the key", () => {
    const project = generated(`workspaces: [app]\nnetwork: { ${LISTS} }`);
    const [allowed, denied] = [
      ["a.test", "*.a.test", "*.b.test", "*.c.a.test"],
      ["bad.a.test", "*.d.a.test"],
    ];
    const rules = (form) => ({ allow: allowed.map(form), deny: denied.map(form) });
    for (const folder of ["", "app/"]) {
      expect(project.json(`${folder}.claude/settings.json`)).toEqual({
        permissions: rules((host) => `WebFetch(domain:${host})`),
        sandbox: {
          ...{ enabled: true, autoAllowBashIfSandboxed: false, allowUnsandboxedCommands: false },
          network: { allowedDomains: allowed, deniedDomains: denied },
        },
      });
      expect(project.json(`${folder}.cursor/cli.json`)).toEqual({ permissions: rules((host) => `WebFetch(${host})`) });
      expect(project.json(`${folder}.cursor/sandbox.json`).networkPolicy).toEqual({
        default: "deny",
        allow: ["*.a.test", "*.b.test", "*.c.a.test"],
        deny: [...denied, "b.test"],
      });
    }
    const domains = {
      "**.a.test": "allow",
      "*.b.test": "allow",
      "*.c.a.test": "allow",
      "bad.a.test": "deny",
      "*.d.a.test": "deny",
    };
    expect(project.toml(".codex/config.toml")).toEqual({
      features: { network_proxy: { enabled: true, mode: "full", allow_local_binding: false, domains } },
      sandbox_workspace_write: { network_access: true },
    });
    const deniedUrls = denied.flatMap((host) => [`https://${host}`, `http://${host}`]);
    expect(project.json(".github/copilot/settings.json")).toEqual({ deniedUrls });

    const { status, notices } = project.report("check --strict");
    expect(status).toBe(0);
    expect(notices.map(({ code, target }) => `${code} ${target}`).sort()).toEqual([
      ...ALL_TARGETS.toSorted().map((id) => `network-unenforced ${id}`),
      "network-withheld copilot",
      "network-withheld cursor",
    ]);
    project.write({ ".bylaw/bylaw.yaml": settings() }).generate();
    expect(project.outputs()).toEqual({ "app/file": "" });
  });

  test("limited mode allows no host where methods cannot be limited", () => {
    const project = generated(`network: { ${LISTS}, mode: limited }`);
    expect(project.notices).toContain("network-withheld bylaw.yaml");
    for (const path of [".claude/settings.json", ".cursor/cli.json", ".cursor/sandbox.json"]) {
      expect(project.read(path)).toContain("bad.a.test");
      expect(project.read(path)).not.toContain("b.test");
    }
    expect(project.toml(".codex/config.toml").features.network_proxy.mode).toBe("limited");
  });

  test("native settings that turn enforcement off get a warning, and never open Codex's network", () => {
    const native = "native: { claude: { sandbox: { enabled: false } }, codex: { features: { network_proxy: false } } }";
    const project = generated(`${native}\nnetwork: { ${LISTS} }`, ["claude", "codex"]);
    expect(project.json(".claude/settings.json").sandbox.enabled).toBe(false);
    expect(project.toml(".codex/config.toml")).toEqual({ features: { network_proxy: false } });
    expect(project.report("validate").notices.filter(({ code }) => code === "network-off")).toHaveLength(2);
    expect(project.report("policy explain --url bad.a.test").agents).toMatchObject([{ by: [] }, { by: [] }]);
  });

  test("Codex's hand-written settings stay, and a profile gets the network in place of the plain sandbox", () => {
    const handWritten = "# Mine\n[features]\nhooks = true\n";
    const more = "native: { codex: { default_permissions: team } }\nnetwork: { allow: [a.test] }";
    const project = generatedFor(["codex"], { ".codex/config.toml": handWritten }, more);
    expect(project.toml(".codex/config.toml")).toMatchObject({
      ...parse(handWritten),
      permissions: { team: { network: { enabled: true } } },
    });
    expect(project.read(".codex/config.toml")).not.toContain("network_access");
    project.report("clean --yes");
    expect(project.read(".codex/config.toml")).toBe(handWritten);
  });
});
