import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { compilePolicy, decideLine, loadPolicy } from "./index.ts";

function policyOf(text) {
  const { policy, errors } = loadPolicy([{ file: "team.rules", text }]);
  expect(errors).toEqual([]);
  return JSON.parse(JSON.stringify(policy));
}

const policy = policyOf(`prefix_rule(["git", "push"], "forbidden", justification = "Open a pull request")
prefix_rule(["rm", "-rf"], "forbidden")
prefix_rule([["npm", "pnpm"], "publish"], "forbidden")
prefix_rule(["kubectl", "delete", "namespace"], "forbidden")
prefix_rule(["docker", "compose", "down"], "forbidden")
prefix_rule([["terraform", "shipit", "prisma", "pip", "cargo"], "destroy"], "forbidden")
prefix_rule(["./deploy.sh"], "forbidden")
prefix_rule(["curl"], "prompt")
prefix_rule(["git", ["status", "log"]])
prefix_rule([["ls", "xargs", "find"]])
prefix_rule(["npx", "prettier"])
host_executable("git", ["/usr/bin/git"])
`);

/** One line of shell on each line, with ⏎ for a line break. */
const lines = (text) =>
  text.raw[0]
    .trim()
    .split(/\n\s*/)
    .map((line) => line.replaceAll("⏎", "\n").replaceAll("´", "`").replaceAll("＄", "$"));

function decides(decision, list, options = {}) {
  test.each(list)("%s", (line) => {
    const result = decideLine(policy, line, options);
    expect(result.decision).toBe(decision);
    // Bare rules have no host_executable to vouch for a path.
    if (!line.startsWith("/usr/bin/git status")) expect(decideLine(policy.rules, line, options)).toEqual(result);
  });
}

describe("forbidden: grammar", () =>
  decides(
    "forbidden",
    lines`
    git push
    a && git push || b; c
    a | git push |& cat &
    a⏎git push
    ! git push
    time -p git push
    (git push)
    { git push; } > log
    echo $(git push)
    echo "a $(echo "$(git push)")"
    echo ´git push´
    X=$(git push)
    X=(a $(git push))
    export X="$(git push)"
    echo ＄{X:-$(git push)}
    echo $(( $(git push) + 1 ))
    (( $(git push) ))
    [[ -n $(git push) ]]
    diff <(git push) x
    tee >(git push)
    echo > "$(git push)"
    echo {a,$(git push)}
    cat <<E⏎$(git push)⏎E
    if git push; then :; fi
    if a; then b; elif c; then git push; fi
    while a; do git push; done
    for r in a b; do git push $r; done
    for ((i = 0; i < 2; i++)); do git push; done
    case $x in a) git push;; esac
    select x in a; do git push; done
    coproc git push
    f() { git push; }
    g() { git "$@"; }; g push
    function run { "$@"; }; run git push
    alias g=git⏎g push
    trap 'git push' EXIT
    A=1 B=2 git push
    >log 2>&1 git push
    git >log push
    git \⏎ push
    git push # comment
    git push⏎if
    "git" 'push'
    g\it pu\sh
    g''it p"u"sh
    $'git' $'\x70ush'
    git {push,origin}
    {git,push}
    git pu{s,x}h
    git p{u..u}sh
    X=push; git $X
    X="push origin"; git $X
    E=; $E git push
    for c in status push; do git $c; done
    set -- push; git "$@"
    git $(echo push)
    git push $UNKNOWN *`,
  ));

describe("forbidden: paths and options", () =>
  decides(
    "forbidden",
    lines`
    /usr/bin/git push
    /opt/other/git push
    ./git push
    ~/bin/git push
    "$HOME/bin/git" push
    $TOOLS/git push
    git.exe push
    GIT push
    'C:\Program Files\Git\bin\git.exe' push
    C:\Git\bin\git.exe push
    npm.cmd publish
    git -C dir push
    git -C "$dir" -c a.b=c --no-pager push
    git --git-dir=.git --work-tree . push
    git -c alias.p=push p
    git -c alias.p='!git push' p
    git -c alias.a=b -c alias.b=push a
    npm --prefix x -s publish
    pnpm -r --filter a publish
    kubectl -n x delete --context y namespace z
    kubectl -nx delete namespace z
    docker --context a compose -f x.yml down
    terraform -chdir=x destroy
    cargo +nightly destroy
    shipit --verbose destroy
    rm -v -rf x
    bash deploy.sh
    source ./deploy.sh
    sh -e ./deploy.sh`,
  ));

describe("forbidden: wrappers", () =>
  decides(
    "forbidden",
    lines`
    env git push
    /usr/bin/env -i -u X A=1 git push
    env - git push
    env -- git push
    env -S 'git push'
    env -C dir git push
    command git push
    command -p git push
    builtin eval git push
    exec -a x git push
    /usr/bin/time -o log git push
    nohup git push &
    nice -n 5 git push
    nice -10 git push
    timeout 5 git push
    timeout -k 1 --signal=KILL 5s git push
    stdbuf -oL git push
    setsid -f git push
    flock /tmp/l git push
    flock /tmp/l -c 'git push'
    sudo git push
    sudo -Eu root A=1 git push
    sudo -- git push
    sudo -s <<< 'git push'
    su - me -c 'git push'
    script -qc 'git push' /dev/null
    watch -n 1 'git push'
    ssh -p 22 host git push
    ssh host 'cd x && git push'
    docker exec -it -u me box git push
    docker compose exec web sh -c 'git push'
    kubectl exec pod -c x -- git push
    xargs git push
    echo a | xargs -n1 -I{} git push {}
    echo push | xargs git
    echo git push | xargs env
    echo push | xargs -I % git %
    echo 'git push' | xargs -I{} sh -c '{}'
    ls | xargs -I{} sh -c 'cd {} && git push'
    parallel git ::: push
    parallel 'git -C {} push' ::: a b
    find . -exec git push \;
    find . -exec true \; -execdir sh -c 'git push' _ {} +
    fd -x git push
    eval git push
    eval "git push"
    eval "$(echo git push)"
    bash -c 'git push'
    bash -lc "git push $X"
    bash -euo pipefail -c 'git push'
    bash +x -c -- 'git push'
    bash --norc -c 'git "$1"' _ push
    sh -c '"$0" "$@"' git push
    zsh -c "bash -c 'sudo git push'"
    busybox sh -c 'git push'
    bash <<E⏎git push⏎E
    bash -s <<-'E'⏎	git push⏎	E
    sh <<< 'git push'
    echo git push | sh
    echo -e 'a\ngit push' | sudo bash -
    printf '%s\n' 'git push' | tee log | bash
    cat <<E | bash⏎git push⏎E
    (echo a; echo git push) | sh
    bash <(echo git push)
    bash < <(echo git push)
    source <(echo git push)
    . /dev/stdin <<< 'git push'
    npx git push
    npx -y prisma@5 destroy
    npx -c 'git push'
    npm exec -- git push
    npm --prefix x exec git push
    pnpm exec git push
    pnpm -r --filter a exec git push
    pnpm -c exec 'git push'
    pnpm prisma destroy
    yarn exec git push
    yarn workspace a exec git push
    yarn dlx prisma destroy
    bunx prisma destroy
    corepack pnpm publish
    cross-env A=1 git push
    concurrently a 'git push'
    uv run --with x git push
    poetry run git push
    python3 -m pip destroy
    bundle exec git push
    direnv exec . git push
    mise exec node@20 -- git push
    nix develop -c git push
    git submodule foreach --recursive 'git push'
    git rebase main -x 'git push'
    git bisect run git push
    /usr/lib/git-core/git-push
    tmux new -d -s a 'git push'
    tmux send-keys -t a 'git push' Enter
    screen -dmS a git push
    cmd /c git push
    cmd.exe //c "a & git push"
    powershell -NoProfile -ExecutionPolicy Bypass -Command "git push"
    pwsh -enc ZwBpAHQAIABwAHUAcwBoAA==
    wsl -e git push`,
  ));

describe("prompt: it cannot be told", () =>
  decides(
    "prompt",
    lines`
    G=git; $G push
    $(which git) push
    ＄{GIT:-git} push
    $SUDO git push
    cmd=(git push); "＄{cmd[@]}"
    git $X
    git "$X" origin
    git pu$X
    git $(cat verb)
    read X; git $X
    X=status; if a; then X=push; fi; git $X
    X=status; while a; do git $X; X=push; done
    cat verbs | xargs git
    rm $FLAGS x
    if a; then F=-rf; fi; rm "$F" x
    echo git push | rev | rev | sh
    git push "unclosed
    if git push
    echo $(git push; fi)
    shipit --env prod destroy
    curl x | git status`,
  ));

describe("no opinion: look-alikes", () =>
  decides(
    undefined,
    lines`
    echo git push
    echo 'a; git push' "b && git push"
    echo '$(git push)' \$\(git push\)
    printf 'git push\n' > notes.txt
    # git push
    git commit -m 'git push'
    git commit -m push
    git commit -m "$(cat <<'E'⏎Don't git push (yet)⏎´git push´⏎E⏎)"
    cat > a.sh <<'E'⏎$(git push)⏎E
    cat <<E⏎git push⏎E
    git stash push
    git -C push diff
    git -C "$dir" diff
    git --no-pager stash push
    git pushx
    git help push
    git --help push
    git checkout "$branch"
    git "origin/$X"
    git -c alias.p=push diff
    git config alias.x push
    X=diff; git $X
    for c in diff show; do git $c; done
    g() { git "$@"; }; g diff
    gitx push
    legit push
    grep -r "git push" .
    man git push
    which git
    command -v git push
    sudo -l git push
    bash -n -c 'git push'
    bash -c 'echo git push'
    bash -c 'echo "$1"' _ 'git push'
    bash build.sh git push
    echo git push | cat
    echo git push | bash build.sh
    echo git push | xargs echo
    env X='git push' printenv X
    X='git push'
    timeout 5 echo git push
    ssh git push
    case x in git) echo push;; esac
    npm run publish
    npm --silent run publish
    pnpm rm -rf
    rm "$file"
    rm $(ls *.o)
    t=$(mktemp); rm $t
    ls | while read f; do rm $f; done
    for f in $(ls); do rm $f; done
    rm -f $dir/x *.log
    for f in *.tmp; do rm $f; done
    find . -name '*.o' | xargs rm
    find . -name x -exec rm {} +
    cat deploy.sh
    $EDITOR notes.txt
    echo "unclosed
    cat .git/config | $PAGER
    constructor __proto__ toString`,
  ));

describe("allowed as written", () =>
  decides(
    "allow",
    lines`
    git status
    git status -s && ls | git log
    (git status) 2>&1 >/dev/null
    git log $(ls) "$X"
    /usr/bin/git status
    npx prettier --check .
    find . -exec ls {} +`,
  ));

describe("unwrapping never allows", () =>
  decides(
    undefined,
    lines`
    git status && other
    git log $(other)
    sudo git status
    bash -c 'git status'
    git -c core.pager=other log
    PAGER=other git log
    PATH=.; git status
    git status > file
    { git status; } > file
    ./git status
    GIT status
    xargs other
    find . -exec other {} +
    ls() { other; }; ls`,
  ));

describe("PowerShell", () => {
  const options = { dialect: "powershell" };
  decides(
    "forbidden",
    lines`
    cd x; git push
    a && git push | Out-Null
    & git push
    & "C:\Program Files\Git\git.exe" push
    g´it 'push' 2>&1
    git ´⏎ push
    $out = git push
    $out=git push
    if ($?) { git push } else { b }
    ls | ForEach-Object { git -C $_ push }
    echo "a $(git push)"
    iex 'git push'
    'git push' | Invoke-Expression
    Start-Process git -ArgumentList 'push','origin' -Wait
    bash -c "git push"
    cmd /c "git push"`,
    options,
  );
  decides("prompt", ["$g = 'git'; & $g push", "git $verb", "git push 'unclosed", "git @rest"], options);
  decides(
    undefined,
    lines`
    echo 'a; git push'
    Write-Host "it's git push"
    git commit -m "a ´"; git push´""
    git commit -m @'⏎git push⏎'@
    a # ; git push
    <# git push #> a
    $x = 'git push'
    if ($x -eq 1) { git diff }`,
    options,
  );
});

describe("cmd", () => {
  const options = { dialect: "cmd" };
  decides(
    "forbidden",
    lines`
    a & git push
    @git.exe push >nul
    g^it "push"
    (git push)
    call git push
    start "" /wait git push
    if exist x git push
    if not "%A%"=="b" (a) else git push
    for %i in (a b) do git push %i
    for /f %i in ('git push') do echo %i
    echo it's & git push`,
    options,
  );
  decides("prompt", ["set G=git& %G% push", "git %VERB%"], options);
  decides(undefined, ['echo "a & git push"', "echo a ^& git push", "rem a & git push"], options);
});

test("the result names each part, how it was reached and the rule that decided", () => {
  const rule = {
    pattern: ["git", "push"],
    decision: "forbidden",
    justification: "Open a pull request",
    position: { file: "team.rules", line: 1, column: 1 },
  };
  const push = { words: ["git", "push", '"$remote"'], via: ["sudo", "bash -c"], decision: "forbidden", rule };
  expect(decideLine(policy, `sudo bash -c 'git push "$remote"' > log`)).toEqual({
    decision: "forbidden",
    decidedBy: push,
    parts: [
      { words: ["sudo", "bash", "-c", 'git push "$remote"'], via: [] },
      { words: ["bash", "-c", 'git push "$remote"'], via: ["sudo"] },
      push,
    ],
    files: [{ path: "log", access: "write" }],
  });
});

test("the fallback decides only the parts that no rule matches", () => {
  const decide = (line, fallback) => decideLine(policy, line, { fallback }).decision;
  expect(decide("git status && other", "prompt")).toBe("prompt");
  expect(decide("git status && other", "allow")).toBe("allow");
  expect(decide("git status", "forbidden")).toBe("allow");
  expect(decide("other; git push", "allow")).toBe("forbidden");
});

test("a rule can restrict a wrapper, and can ignore case", () => {
  const own = policyOf(
    `prefix_rule(["sudo"], "prompt")\nprefix_rule(["Db", "Drop"], "forbidden", canonical_matching = True)`,
  );
  expect(decideLine(own, "env sudo ls").decision).toBe("prompt");
  expect(decideLine(own, "sudo dB -q DROP").decision).toBe("forbidden");
});

test("a rule with millions of combinations stays small, and matches only them", () => {
  const words = (prefix) => Array.from({ length: 200 }, (_, index) => prefix + index);
  const wide = compilePolicy({ rules: [{ pattern: [words("a"), words("b"), words("c")], decision: "forbidden" }] });
  expect(JSON.stringify(wide).length).toBeLessThan(20_000);
  expect(decideLine(wide, "a7 b199 c0").decision).toBe("forbidden");
  expect(decideLine(wide, "a7 c0").decision).toBeUndefined();
});

test("nesting is followed 64 deep, and past that the line is asked about", () => {
  for (const nest of [(n) => `${"env ".repeat(n)}git push`, (n) => `${"echo $(".repeat(n)}git push${")".repeat(n)}`]) {
    expect(decideLine(policy, nest(64)).decision).toBe("forbidden");
    expect(decideLine(policy, nest(65)).decidedBy).toMatchObject({ decision: "prompt", doubt: "too-deep" });
    expect(decideLine(policy, nest(5000)).decision).toBe("prompt");
  }
});

test("a line that expands without end is asked about", () => {
  expect(decideLine(policy, `a=x; ${"a=$a$a; ".repeat(60)} git push`).decidedBy.doubt).toBe("too-large");
  expect(decideLine(policy, `${"cd a; ".repeat(9999)} git push`).decidedBy.doubt).toBe("too-large");
  expect(decideLine(policy, `git ${"{a,b}".repeat(40)}`).decision).toBe("prompt");
  expect(decideLine(policy, `cat > big <<E\n${"text\n".repeat(200_000)}E\ngit push`).decision).toBe("forbidden");
});

test("any text gets an answer, and never hides a forbidden first line", () => {
  const pieces = `git push rm sh -c eval env xargs cmd /c pwsh for in do done if then fi f() $X "$@" X= <<E E <<< a,b .. cd`;
  const piece = fc.constantFrom(...pieces.split(" "), ..." \n;|&(){}[]<>'\"`$\\#*%^@", " ", " ", "$(", "${");
  const dialect = fc.constantFrom("posix", "posix", "powershell", "cmd");
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 24, size: "max" }), dialect, (parts, dialect) => {
      const result = decideLine(policy, `git push\n${parts.join("")}`, { dialect });
      expect(result.decision).toBe("forbidden");
      expect(decideLine(policy.rules, parts.join(""), { dialect })).toEqual(
        decideLine(policy, parts.join(""), { dialect }),
      );
      expect(JSON.stringify(result)).not.toContain("\ufffc");
    }),
    { seed: 1, numRuns: 5000 },
  );
});
