// A copy of this file lies in each other build, where the same names resolve to that build.
export * as errwire from "errwire";
export * as details from "errwire/details";
export * as grpc from "errwire/grpc";
