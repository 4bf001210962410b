name: typescript
description: Another resource's output and a secret, in a template
runtime: nodejs
