/** What the archive keeps beside its stores: pages, the catalogue, STAC items and checksums. */
@NullMarked
package org.cloudct.cli.archive.internal;

import org.jspecify.annotations.NullMarked;
