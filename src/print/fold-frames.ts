import type { Frame } from "../stack/frame.js";

/** A run of frames that an RPC library's own code made. */
export interface Fold {
  readonly library: string;
  count: number;
}

const RPC_LIBRARY =
  /(?:^|[\\/])node_modules[\\/](@grpc[\\/]grpc-js|@connectrpc[\\/][\w-]+|nice-grpc[\w-]*|@nestjs[\\/]microservices|@protobuf-ts[\\/][\w-]+|grpc-web|google-gax)[\\/]/;

/** The frames, with each run of an RPC library's folded together with those of Node that follow it. */
export function foldFrames(frames: readonly Frame[]): (Frame | Fold)[] {
  const folded: (Frame | Fold)[] = [];
  let run: Fold | undefined;
  for (const frame of frames) {
    const library = RPC_LIBRARY.exec(frame.file)?.[1];
    if (run && (library || frame.file.startsWith("node:"))) {
      run.count++;
      continue;
    }
    run = library ? { library: library.replace("\\", "/"), count: 1 } : undefined;
    folded.push(run ?? frame);
  }
  return folded;
}
