export * as common from "@nestjs/common";
export * as core from "@nestjs/core";
export * as microservices from "@nestjs/microservices";
export * as fastify from "@nestjs/platform-fastify";
