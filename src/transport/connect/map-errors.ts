import type { Interceptor, StreamRequest, UnaryRequest } from "@connectrpc/connect";

type Request = UnaryRequest | StreamRequest;

/** Throws what `map` makes of each error of a call, also of one in the middle of its response's stream. */
export function mapErrors(map: (thrown: unknown, call: Request) => unknown): Interceptor {
  async function* guarded<T>(messages: AsyncIterable<T>, call: Request): AsyncIterable<T> {
    try {
      yield* messages;
    } catch (thrown) {
      throw map(thrown, call);
    }
  }

  return (next) => async (call) => {
    try {
      const response = await next(call);
      return response.stream ? { ...response, message: guarded(response.message, call) } : response;
    } catch (thrown) {
      throw map(thrown, call);
    }
  };
}
