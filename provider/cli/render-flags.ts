/** The flags of `render`, as commander gives them. */
export interface RenderFlags {
  output?: string;
  baseDir?: string;
  extraVars?: string[];
  vaultPasswordFile?: string[];
  stdin?: boolean;
  dryRun?: boolean;
  delete?: boolean;
  exclude?: string[];
  chmod: boolean;
  chown: boolean;
  symlinks: boolean;
  blockStartString?: string;
  blockEndString?: string;
  variableStartString?: string;
  variableEndString?: string;
  commentStartString?: string;
  commentEndString?: string;
  dontTrimBlocks?: boolean;
  logFile?: string;
  logLevel: "info" | "debug";
  logMode: "append" | "overwrite";
  color: boolean;
  fqdn?: string;
  run?: string;
  backup: boolean;
  journal?: string;
  revert?: string | true;
}

/** The whole command line. */
export interface RenderLine extends RenderFlags {
  config?: string;
  /** The command line has mkdot's form. */
  likeMkdot: boolean;
}
