// The tests' grpc-js server under OpenTelemetry's instrumentation, which has to load before grpc-js does.
// It prints each span as a line of JSON.
const { trace } = require("@opentelemetry/api");
const { GrpcInstrumentation } = require("@opentelemetry/instrumentation-grpc");
const { BasicTracerProvider } = require("@opentelemetry/sdk-trace-base");

const print = {
  onStart() {},
  onEnd: ({ status, attributes }) => console.error(JSON.stringify({ status, attributes })),
};
trace.setGlobalTracerProvider(new BasicTracerProvider({ spanProcessors: [print] }));
new GrpcInstrumentation().enable();
require("@grpc/grpc-js");
import("../../support/server.js");
