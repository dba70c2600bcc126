// The identities, servers and expectations that the cases share.

export const SOLD_OUT = "shop.example.com/SOLD_OUT";
export const ITEM_GONE = "shop.example.com/ITEM_GONE";
export const DENIED = "shop.example.com/DENIED";
export const NO_ROW = "db.example.com/NO_ROW";
export const NOT_VALID = "errwire/NOT_VALID";
export const KNOWN = [SOLD_OUT, ITEM_GONE, DENIED, NO_ROW, NOT_VALID];

export const ERROR_INFO = "google.rpc.ErrorInfo";
export const RETRY_INFO = "google.rpc.RetryInfo";
export const REQUEST_INFO = "google.rpc.RequestInfo";
export const USER_MESSAGE = "google.rpc.LocalizedMessage";
export const ENVELOPE = "errwire.v1.Envelope";

export const PREPEND = 1;
export const APPEND = 2;

export const PUBLIC = { audience: "public" };
export const INTERNAL = { audience: "internal" };
export const RELAY = { audience: "public", relayAll: true };
export const relayErrors = (...relayErrors) => ({ audience: "public", relayErrors });
export const relayDomains = (...relayDomains) => ({ audience: "public", relayDomains });

export const sent = (servers, answers, more) => ({ servers: [servers].flat(), answers, ...more });

/** These servers send a bare code with its fixed text. */
export const withheld = (servers, code = 13, message = "internal error") =>
  sent(servers, { code, message, is: [] }, { topLevel: [] });
