package org.cloudct.core.registration;

import java.util.List;

/**
 * One feature, followed through the views.
 *
 * @param height where it seems to be, m
 * @param shadow whether it lies on the surface and moves with a cloud
 */
record Track(List<Link> links, double height, boolean shadow) {}
