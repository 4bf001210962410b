// The environments that one attempt's templates run in, and the functions that Ansible gives every template.

import { remember } from "../../common/index.js";
import { AnsibleEnvironment, Marker, omit, Plugin, type ValuePrograms } from "../../jinja/index.js";
import { builtin, type Callable, findMethod, textOf, truthy, typeError, type Value } from "../../python/index.js";
import { localTime } from "./built-ins.js";
import { lookUpFunctions } from "./look-ups/index.js";
import type { Reach } from "./look-ups/types.js";
import type { Ground } from "./types.js";

/** The evaluation that a template is running for. */
export interface Caller extends Reach {
  /** Gives the value of a string that the template spells out, and that looks like a template. */
  embed(text: string): Value;
}

/** Gives the environment in which to run a template of this text. */
export type EnvironmentChooser = (text: string) => AnsibleEnvironment;

interface Equipment {
  programs: ValuePrograms;
  /** One of ours or of a library. It is found only where it is called. */
  findFunction(name: string): Callable | undefined;
  filters: Record<string, unknown>;
  tests: Record<string, unknown>;
}

/** Whatever its delimiters, a template without these words loads no other. */
const MAY_LOAD = /import|include|extends/;

const undef = new Plugin(
  builtin("undef(hint?)", (hint: Value = null) => {
    if (hint !== null && textOf(hint) === undefined) throw typeError("the hint of undef() must be text");
    return new Marker({ hint: textOf(hint) || "a mandatory variable has not been given a value" });
  }),
  { takesMarkers: true },
);

export class Environments {
  /** Whoever runs a template sets it, for as long as that takes. */
  caller: Caller | undefined;
  readonly #shared = new Map<string, AnsibleEnvironment>();
  readonly #globals: Record<string, Value>;

  constructor(
    private readonly ground: Ground,
    private readonly equipment: Equipment,
  ) {
    this.#globals = { omit, now: nowFunction(ground), undef, ...lookUpFunctions(() => this.caller as Caller) };
  }

  /**
   * For one file or field, whose includes are in `folders`. An environment keeps the modules that are imported, with
   * their state, so it is shared with other files and fields only by the templates that load none.
   */
  chooserIn(folders: string[]): EnvironmentChooser {
    const shared = remember(this.#shared, folders.join("\0"), () => this.#make(folders));
    let own: AnsibleEnvironment | undefined;
    return (text) => {
      if (!MAY_LOAD.test(text)) return shared;
      own ??= this.#make(folders);
      return own;
    };
  }

  #make(folders: string[]): AnsibleEnvironment {
    const { ground } = this;
    const { programs, findFunction, filters, tests } = this.equipment;
    const hooks = {
      findFunction: (name: string): Callable | undefined => {
        const found = findFunction(name);
        return found && ground.isVoid() ? builtin("nothing(*args, **kwargs)", () => "") : found;
      },
      embed: (text: string): Value => (this.caller as Caller).embed(text),
    };
    const additions = { hooks, filters, tests, globals: this.#globals };
    const environment = new AnsibleEnvironment(ground.templatesIn(folders).root, additions, programs);
    environment.onVaryingOutput((cause) => ground.around.noteVarying(cause));
    return environment;
  }
}

function nowFunction({ around }: Ground): Callable {
  return builtin("now(utc?, fmt?)", (isUtc: Value = false, format: Value = null) => {
    around.noteVarying("now()");
    const time = localTime(new Date(), truthy(isUtc));
    return truthy(format) ? (findMethod(time, "strftime") as Callable).call(undefined as never, [time, format]) : time;
  });
}
