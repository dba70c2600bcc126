export default {
  // The checkout, to which node_modules/errwire is a link.
  turbopack: { root: process.env.CHECKOUT },
  typescript: { ignoreBuildErrors: true },
  // By default a build asks a registry for advisories.
  experimental: { agentUpgrade: false, cpus: 1, turbopackMinify: false, turbopackSourceMaps: false },
};
