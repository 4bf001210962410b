/** Receives what the user should read while work goes on. */
export type Log = (level: "info" | "warning", message: string) => void;
