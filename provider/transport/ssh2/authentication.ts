import type { AnyAuthMethod, KeyboardInteractiveAuthMethod } from "ssh2";
import { excerpt, Failure } from "../failure.js";
import type { Hop } from "../hop.js";
import type { Credential, Credentials } from "./credentials.js";

/** Offers each credential at most once, and only by a method that the server takes. */
export class Authentication {
  private readonly remaining: Credential[];
  private readonly tried = new Set<string>();
  private methods: string[] | undefined;
  private last: AnyAuthMethod["type"] | undefined;

  constructor(
    private readonly hop: Hop,
    private readonly credentials: Credentials,
  ) {
    this.remaining = [...credentials.list];
  }

  /** Whether the server has seen a credential. */
  get begun(): boolean {
    return this.tried.size > 0;
  }

  next(methods: string[] | null): AnyAuthMethod | false {
    this.methods = methods ?? this.methods;
    const method = this.choose();
    this.last = method?.type;
    return method ?? false;
  }

  refusal(said = ""): Failure {
    const { user } = this.hop.settings;
    const parts = [
      `the login as ${user} was refused${said && ` (${excerpt(said)})`}.`,
      this.begun ? `Tried ${[...this.tried].join(", ")}.` : "There was no key or password to try.",
      this.methods ? `The server takes ${excerpt(this.methods.join(", "))}.` : "",
      ...this.credentials.notes,
      "Check the user, and give a key that the host knows (identityFile, privateKey, ssh-add) or a password.",
    ];
    return new Failure("refused", parts.filter(Boolean).join(" "));
  }

  private choose(): AnyAuthMethod | undefined {
    const ask: AnyAuthMethod = { type: "none", username: this.hop.settings.user };
    for (;;) {
      const at = this.remaining.findIndex(({ method }) => this.takes(method));
      const credential: Credential | undefined = this.remaining[at];
      // A key is worth offering blind, which saves a round trip. Otherwise we need the server's methods, and ssh2
      // keeps them to itself after an agent's key, even one that was the first of two factors.
      const stale = this.last === undefined || (this.last === "agent" && this.remaining.length > 0);
      if (stale && credential?.method !== "publickey") return ask;
      if (credential === undefined) return undefined;
      this.remaining.splice(at, 1);
      const method = credential.load();
      if (method === undefined) continue;
      this.tried.add(credential.label);
      if (method.type !== "password" || this.methods?.includes("password")) return method;
      return { type: "keyboard-interactive", username: method.username, prompt: answerOnce(method.password) };
    }
  }

  private takes(method: Credential["method"]): boolean {
    if (this.methods === undefined || this.methods.includes(method)) return true;
    return method === "password" && this.methods.includes("keyboard-interactive");
  }
}

/** The password answers the first hidden question. A later one wants something else, such as a one-time code. */
function answerOnce(password: string): KeyboardInteractiveAuthMethod["prompt"] {
  const answers = [password];
  return (_name, _help, _language, prompts, finish) =>
    finish(prompts.map(({ echo }) => (echo ? "" : (answers.pop() ?? ""))));
}
