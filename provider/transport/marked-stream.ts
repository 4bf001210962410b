import type { Readable } from "node:stream";

/** Longer than any marker, so that one which straddles two chunks is found. */
const OVERLAP = 64;

/** Drains a stream, and hands out what lies between markers. */
export class MarkedStream {
  private chunks: Buffer[] = [];
  private onChunk: ((chunk: Buffer) => void) | undefined;
  private onRest: (() => void) | undefined;

  constructor(stream: Readable, onActivity: () => void) {
    stream.on("data", (chunk: Buffer) => {
      this.chunks.push(chunk);
      onActivity();
      this.onChunk?.(chunk);
      this.onRest?.();
    });
  }

  /** Takes everything before the marker, and drops the marker. Never settles if it does not come. */
  until(marker: string): Promise<Buffer> {
    this.onRest = undefined;
    return new Promise((resolve) => {
      let tail = Buffer.alloc(0);
      this.onChunk = (chunk) => {
        const recent = Buffer.concat([tail, chunk]);
        tail = recent.subarray(-OVERLAP);
        const found = recent.indexOf(marker);
        if (found < 0) return;
        const all = Buffer.concat(this.chunks);
        const at = all.length - recent.length + found;
        this.chunks = [all.subarray(at + marker.length)];
        this.onChunk = undefined;
        resolve(all.subarray(0, at));
      };
      this.onChunk(Buffer.concat(this.chunks));
    });
  }

  /** Settles when a marker has come twice, and takes nothing. The next `until` ends the watch. */
  repeated(marker: string): Promise<void> {
    return new Promise((resolve) => {
      this.onRest = () => {
        if (this.rest().split(marker).length > 2) resolve();
      };
      this.onRest();
    });
  }

  /** What has come since the last marker. */
  rest(): string {
    return Buffer.concat(this.chunks).toString();
  }
}
