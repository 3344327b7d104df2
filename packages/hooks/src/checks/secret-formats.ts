// Only formats that a prefix gives away are here. Guessing from a variable's name or from entropy stops honest commits.
export const SECRET_FORMATS: [name: string, pattern: RegExp][] = [
  ["an AWS access key", /(?:AKIA|ASIA|ABIA|ACCA)[A-Z0-9]{16}/],
  ["an AWS secret key", /(?:aws_secret_access_key|AWS_SECRET_ACCESS_KEY)["']? ?[=:] ?["']?[A-Za-z0-9/+]{40}/],
  ["a GitHub token", /gh[pousr]_[A-Za-z0-9]{36,255}|github_pat_\w{60,255}/],
  ["a GitLab token", /gl(?:pat|dt|rt|ptt)-[\w-]{20,255}/],
  ["an Anthropic key", /sk-ant-[a-z]{3,5}\d\d-[\w-]{40,255}/],
  ["an OpenAI key", /sk-(?:proj|svcacct|admin)-[\w-]{40,255}|sk-[A-Za-z0-9]{48}/],
  ["an OpenRouter key", /sk-or-v1-[0-9a-f]{64}/],
  ["a Google API key", /AIza[\w-]{35}/],
  ["a Google OAuth secret", /GOCSPX-[\w-]{28}/],
  ["a Slack token", /xox[abeprs]-\d{8,14}-[A-Za-z0-9-]{10,255}|xapp-\d-[A-Z0-9]{9,12}-\d{8,14}-[a-z0-9]{32,64}/],
  ["a Slack webhook", /hooks\.slack\.com\/services\/T[A-Z0-9]{8,12}\/B[A-Z0-9]{8,12}\/[A-Za-z0-9]{24}/],
  ["a Stripe key", /[sr]k_live_[A-Za-z0-9]{24,255}/],
  ["an npm token", /npm_[A-Za-z0-9]{36}/],
  ["a PyPI token", /pypi-AgEIcHlwaS5vcmc[\w-]{50,1000}/],
  ["a Hugging Face token", /hf_[A-Za-z0-9]{34}/],
  ["a Groq key", /gsk_[A-Za-z0-9]{52}/],
  ["a SendGrid key", /SG\.[\w-]{22}\.[\w-]{43}/],
  ["a Shopify token", /shp(?:at|ca|pa|ss)_[0-9a-f]{32}/],
  ["a DigitalOcean token", /do[opr]_v1_[0-9a-f]{64}/],
  ["a Docker token", /dckr_pat_[\w-]{27}/],
  ["a Databricks token", /dapi[0-9a-f]{32}/],
  ["a Linear key", /lin_api_[A-Za-z0-9]{40}/],
  ["a Vault token", /hvs\.[\w-]{90,255}/],
  ["an Azure storage key", /AccountKey=[A-Za-z0-9+/]{86}==/],
  ["an age key", /AGE-SECRET-KEY-1[A-Z0-9]{58}/],
];

/** The first line of a key and, after any headers, the start of its body. Code that only names the line has none. */
export const PRIVATE_KEY =
  /-----BEGIN [A-Z0-9 ]{0,20}PRIVATE KEY(?: BLOCK)?-----(?:[\s"'`,+#*]|\\+[rn]|[A-Z][\w-]{1,20}: [^\n\\]{1,100}(?=[\n\\])){0,80}[A-Za-z0-9+/]{32}/;
