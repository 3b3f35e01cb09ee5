/** The operations of py/taut/bridge/files.py. */
import type { InstanceFile, ResultFile, Variant } from "../worker/protocol";

/** The clean-up steps that bear on a file, with their settings. */
export type Switches = Readonly<Record<string, boolean | number | string>>;

export interface Diagnosis {
  readonly problem: string | null;
  readonly loose_ends: readonly string[];
  /** Most tubes first. */
  readonly pieces: readonly { readonly vertices: readonly string[]; readonly edges: readonly number[] }[];
  readonly repairs: readonly Repair[];
}

export type Repair = "trim" | "largest" | "split";

/** Part of a structure. `edges` gives each of its tubes' index in the whole. */
export interface Piece {
  readonly instance: InstanceFile;
  readonly edges?: readonly number[];
}

interface Noticed {
  readonly notices: readonly string[];
}

declare module "../worker/protocol" {
  interface Ops {
    read: {
      args: { name: string; data: string; options: Switches };
      reply: Noticed & { instance: InstanceFile; switches: Switches; variant?: Variant; result?: ResultFile };
    };
    write: { args: { instance: InstanceFile; format: string }; reply: Noticed & { text: string } };
    diagnose: { args: { instance: InstanceFile }; reply: Diagnosis };
    repair: { args: { instance: InstanceFile; action: Repair }; reply: Noticed & (Piece | { pieces: Piece[] }) };
    edge_list: { args: { instance: InstanceFile }; reply: { text: string } };
    parse_edge_list: { args: { text: string; previous: InstanceFile }; reply: Noticed & { instance: InstanceFile } };
  }
}
