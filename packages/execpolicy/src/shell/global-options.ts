import { byName, lookUp } from "./word.ts";

/** For each program, the options that take a value and may stand before a subcommand. Any other is a flag. */
const GLOBAL_OPTIONS = byName({
  git: "-C -c -m --git-dir --work-tree --namespace --super-prefix --config-env --attr-source --message",
  "gh|glab": "-R --repo --hostname",
  "hg|sl": "-R --repository --cwd --config --encoding --color",
  jj: "-R --repository --at-operation --at-op --config --config-file --color",
  svn: "--username --password --config-dir --config-option",
  npm: "-C -w --prefix --workspace --registry --userconfig --globalconfig --cache --loglevel --tag --otp --access --scope --location --omit --include",
  pnpm: "-C -F --dir --filter --filter-prod --registry --loglevel --reporter --store-dir --workspace-concurrency --resume-from --tag --otp --access --package",
  yarn: "--cwd --registry --cache-folder --modules-folder --mutex --network-timeout --use-yarnrc",
  bun: "-c -F --cwd --config --filter --env-file",
  "pip|pip3":
    "--python --log --proxy --retries --timeout --cache-dir --cert --client-cert --trusted-host --exists-action",
  uv: "--directory --project --cache-dir --config-file --color",
  poetry: "-C -P --directory --project",
  cargo: "-C -Z --config --color --manifest-path",
  go: "-C",
  "make|gmake": "-C -f -I -o -W --directory --file --makefile --include-dir",
  just: "-f -d --justfile --working-directory --dotenv-path --shell",
  "mvn|mvnw": "-f -s -P -D -T -pl -rf --file --settings --projects --activate-profiles",
  "gradle|gradlew": "-p -b -c -g -x -D -P --project-dir --build-file --exclude-task",
  "bazel|bazelisk": "--output_base --output_user_root --bazelrc",
  "docker|podman|nerdctl|docker-compose|podman-compose":
    "-H -c -l -p --host --context --config --log-level --tlscacert --tlscert --tlskey --url --connection --namespace -f --file --project-name --project-directory --profile --env-file --ansi --progress --parallel",
  "kubectl|oc":
    "-n -s -v --namespace --context --cluster --user --kubeconfig --server --token --as --as-group --request-timeout --cache-dir --certificate-authority --client-certificate --client-key",
  helm: "-n --namespace --kube-context --kubeconfig --kube-apiserver --kube-token --kube-as-user --registry-config --repository-config",
  "terraform|tofu": "-chdir -var -var-file -target",
  pulumi: "-C -s -v --cwd --stack --color",
  aws: "--profile --region --endpoint-url --output --query --color --ca-bundle --cli-read-timeout --cli-connect-timeout --cli-binary-format",
  gcloud: "--project --account --configuration --billing-project --impersonate-service-account --format --verbosity",
  az: "-o --output --query --subscription",
  "fly|flyctl|heroku": "-a -c -t --app --config --access-token",
  "vercel|wrangler": "-A -S -c -e -t --cwd --scope --token --config --env --local-config",
  systemctl: "-H -M -t -p --host --machine --type --property --root --state",
  "apt|apt-get": "-c -o -t --config-file --option --target-release",
  touch: "-d -t -r --date --reference",
  // These have no subcommand and their common options are flags, so nothing has to be guessed.
  "rm|chmod|chown|cp|mv|ls|cat|brew": "",
});

/** Undefined for a program whose options are not known. */
export function globalOptionsOf(program: string): string | undefined {
  return lookUp(GLOBAL_OPTIONS, program);
}

/** `git --help push` pushes nothing. */
export function stopsProgram(option: string): boolean {
  return option === "--help" || option === "--version";
}
