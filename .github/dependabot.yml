version: 2
updates:
  # An update to a bundled package fails CI until someone runs `npm run bundle` on its branch.
  - package-ecosystem: npm
    directories: [/, /test/on-demand/github-openapi]
    schedule: { interval: weekly }
    groups:
      bundled: { dependency-type: production, update-types: [minor, patch] }
      tools: { dependency-type: development, update-types: [minor, patch] }
    ignore:
      # The pin stands for a behaviour of the CLI. See "Updating Claude Code" in docs/architecture.md.
      - dependency-name: '@anthropic-ai/claude-code'
      # ncc and typescript-eslint must both support a new TypeScript first.
      - dependency-name: typescript
        update-types: [version-update:semver-major, version-update:semver-minor]
      # Their next major versions leave Node 20 behind.
      - dependency-name: '@types/node'
        update-types: [version-update:semver-major]
      - dependency-name: fast-check
        update-types: [version-update:semver-major]

  - package-ecosystem: github-actions
    directory: /
    schedule: { interval: weekly }
    groups:
      actions: { patterns: ['*'] }
