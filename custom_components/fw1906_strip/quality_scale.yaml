rules:
  # Bronze
  action-setup: done
  appropriate-polling:
    status: done
    comment: No entity polls. A bridge is probed every 5 seconds.
  brands:
    status: done
    comment: The icon is in brand/, as custom integrations ship it.
  common-modules:
    status: done
    comment: The base entity is in entity.py. Nothing is fetched, so there is no coordinator.
  config-flow-test-coverage: done
  config-flow: done
  dependency-transparency:
    status: done
    comment: The only requirement is numpy, at Home Assistant's own pin.
  docs-actions: done
  docs-conditions:
    status: exempt
    comment: There are no conditions.
  docs-high-level-description: done
  docs-installation-instructions: done
  docs-removal-instructions: done
  docs-triggers:
    status: exempt
    comment: There are no triggers.
  entity-event-setup: done
  entity-unique-id: done
  has-entity-name: done
  runtime-data: done
  test-before-configure:
    status: done
    comment: Of a send-only receiver, which never answers, only the name can be checked.
  test-before-setup:
    status: exempt
    comment: >-
      SPI devices, power pins and the names of send-only receivers are checked. A bridge
      that is away loads with unavailable lights instead, because it may be off on a
      supply that the entry itself switches, and because its frame must be back within
      two seconds, which Home Assistant's retries are too slow for.
  unique-config-entry: done

  # Silver
  action-exceptions: done
  config-entry-unloading: done
  docs-configuration-parameters: done
  docs-installation-parameters: done
  entity-unavailable: done
  integration-owner:
    status: todo
    comment: The repository has no public address yet, and so no code owners.
  log-when-unavailable: done
  parallel-updates: done
  reauthentication-flow:
    status: exempt
    comment: >-
      The owner enters no credentials. A bridge's key is made when it pairs, and a
      repair flow pairs it again if either side has lost that key.
  test-coverage: done

  # Gold
  devices: done
  diagnostics: done
  discovery-update-info: done
  discovery: done
  docs-data-update: done
  docs-examples: done
  docs-known-limitations: done
  docs-supported-devices: done
  docs-supported-functions: done
  docs-troubleshooting: done
  docs-use-cases: done
  dynamic-devices:
    status: exempt
    comment: An entry is one strip. Its other devices hold its segments and its pixel lights.
  entity-category: done
  entity-device-class: done
  entity-disabled-by-default:
    status: done
    comment: >-
      More than 64 half or pixel lights start disabled, and so do each segment's speed
      and palette.
  entity-translations: done
  exception-translations: done
  icon-translations: done
  reconfiguration-flow: done
  repair-issues:
    status: done
    comment: Repair flows adopt a new board in place of a bridge, and pair one again.
  stale-devices:
    status: done
    comment: A segment's device goes with its subentry.

  # Platinum
  async-dependency:
    status: exempt
    comment: >-
      The protocols are part of the integration, and asynchronous. The SPI ioctl blocks,
      and has a thread of its own. The optional rpi-lgpio claims its pin in the executor.
  inject-websession: done
  strict-typing: done
