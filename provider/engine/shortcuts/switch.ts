// The files of this folder lean on Pulumi's insides, for speed. Each knows a few forms and leaves all else to the
// engine, and test/engine/shortcuts compares its answer with the engine's.

/** False with `PULUMI_TMPL_NO_SHORTCUTS=1`, which is the remedy if a new Pulumi has changed what they lean on. */
export function shortcutsAllowed(): boolean {
  return !process.env.PULUMI_TMPL_NO_SHORTCUTS || process.env.PULUMI_TMPL_NO_SHORTCUTS === "0";
}
