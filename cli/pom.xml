<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>
  <parent>
    <groupId>life</groupId>
    <artifactId>life-parent</artifactId>
    <version>1.3.0</version>
  </parent>
  <artifactId>life-cli</artifactId>

  <properties>
    <!-- The folder of java and jlink. The profile "toolchain" empties it, so that the toolchain supplies them. -->
    <jdk.bin>${java.home}/bin/</jdk.bin>
    <training.fit>fit ../testdata/phantom/dwi.nii.gz ../testdata/phantom/tracks.tck target/training --tolerance 0.01 --force</training.fit>
  </properties>

  <dependencies>
    <dependency>
      <groupId>life</groupId>
      <artifactId>life-core</artifactId>
      <version>${project.version}</version>
    </dependency>
    <dependency>
      <groupId>info.picocli</groupId>
      <artifactId>picocli</artifactId>
      <version>4.7.7</version>
    </dependency>
  </dependencies>

  <build>
    <plugins>
      <!-- Tests read JSON with the core's own parser, which is not exported. -->
      <plugin>
        <artifactId>maven-compiler-plugin</artifactId>
        <configuration>
          <useModulePath>false</useModulePath>
        </configuration>
      </plugin>
      <plugin>
        <artifactId>maven-shade-plugin</artifactId>
        <version>3.6.2</version>
        <executions>
          <execution>
            <goals>
              <goal>shade</goal>
            </goals>
            <configuration>
              <outputFile>${project.build.directory}/shaded.jar</outputFile>
              <createDependencyReducedPom>false</createDependencyReducedPom>
              <filters>
                <filter>
                  <artifact>*:*</artifact>
                  <excludes>
                    <exclude>**/module-info.class</exclude>
                    <exclude>META-INF/MANIFEST.MF</exclude>
                  </excludes>
                </filter>
              </filters>
              <transformers>
                <transformer implementation="org.apache.maven.plugins.shade.resource.ManifestResourceTransformer">
                  <mainClass>life.cli.Main</mainClass>
                  <manifestEntries>
                    <Implementation-Version>${project.version}</Implementation-Version>
                    <Add-Exports>java.base/jdk.internal.module</Add-Exports>
                    <Enable-Native-Access>ALL-UNNAMED</Enable-Native-Access>
                  </manifestEntries>
                </transformer>
              </transformers>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <plugin>
        <artifactId>maven-antrun-plugin</artifactId>
        <version>3.2.0</version>
        <executions>
          <!-- A rename, so that a fit that is running keeps the jar that it opened. -->
          <execution>
            <id>publish-jar</id>
            <phase>package</phase>
            <goals>
              <goal>run</goal>
            </goals>
            <configuration>
              <target>
                <touch file="${project.build.directory}/shaded.jar"/>
                <move file="${project.build.directory}/shaded.jar" tofile="${project.build.directory}/life.jar"/>
              </target>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- A short fit leaves its classes in life.jsa, which shortens every start. life runs without one too. -->
      <plugin>
        <groupId>org.codehaus.mojo</groupId>
        <artifactId>exec-maven-plugin</artifactId>
        <executions>
          <execution>
            <id>archive-classes</id>
            <phase>package</phase>
            <goals>
              <goal>exec</goal>
            </goals>
            <configuration>
              <executable>${jdk.bin}java</executable>
              <commandlineArgs>
                @src/main/sh/jvm.options -XX:ArchiveClassesAtExit=target/life.jsa
                -jar "${project.build.directory}/life.jar" ${training.fit}
              </commandlineArgs>
              <outputFile>${project.build.directory}/training.log</outputFile>
              <successCodes>0,1,2</successCodes>
            </configuration>
          </execution>
        </executions>
      </plugin>
      <!-- The end-to-end tests, *IT, need the archive and the installed library, so .ci/run calls them by name. -->
      <plugin>
        <artifactId>maven-failsafe-plugin</artifactId>
        <version>3.6.1</version>
        <configuration>
          <useModulePath>false</useModulePath>
          <classesDirectory>${project.build.outputDirectory}</classesDirectory>
          <!-- Snakemake, Maven and a starting JVM each keep only one core busy. -->
          <forkCount>2</forkCount>
          <failIfNoTests>true</failIfNoTests>
          <systemPropertyVariables>
            <life.root>${project.basedir}/..</life.root>
          </systemPropertyVariables>
        </configuration>
      </plugin>
    </plugins>
  </build>

  <profiles>
    <profile>
      <id>dist</id>
      <build>
        <plugins>
          <plugin>
            <groupId>org.codehaus.mojo</groupId>
            <artifactId>exec-maven-plugin</artifactId>
            <executions>
              <execution>
                <id>link-runtime</id>
                <phase>prepare-package</phase>
                <goals>
                  <goal>exec</goal>
                </goals>
                <configuration>
                  <executable>${jdk.bin}jlink</executable>
                  <arguments>
                    <!-- We do not log, but without java.logging the class archive is made with warnings. -->
                    <argument>--add-modules=java.base,java.logging,jdk.incubator.vector,jdk.management</argument>
                    <argument>--generate-cds-archive</argument>
                    <argument>--strip-java-debug-attributes</argument>
                    <argument>--no-header-files</argument>
                    <argument>--no-man-pages</argument>
                    <argument>--output=${project.build.directory}/dist/runtime</argument>
                  </arguments>
                </configuration>
              </execution>
            </executions>
          </plugin>
          <plugin>
            <artifactId>maven-antrun-plugin</artifactId>
            <executions>
              <execution>
                <id>clear-archive</id>
                <phase>initialize</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <delete dir="${project.build.directory}/dist"/>
                  </target>
                </configuration>
              </execution>
              <execution>
                <id>pack-archive</id>
                <phase>package</phase>
                <goals>
                  <goal>run</goal>
                </goals>
                <configuration>
                  <target>
                    <ant dir="${project.basedir}/src/dist" antfile="archive.xml">
                      <property name="version" value="${project.version}"/>
                      <property name="root" location="${project.basedir}/.."/>
                      <property name="build" location="${project.build.directory}"/>
                      <property name="training.fit" value="${training.fit}"/>
                      <property name="jackson" value="${tools.jackson.core:jackson-core:jar}"/>
                    </ant>
                  </target>
                </configuration>
              </execution>
            </executions>
          </plugin>
        </plugins>
      </build>
    </profile>
    <profile>
      <id>toolchain</id>
      <activation>
        <jdk>(,25)</jdk>
      </activation>
      <properties>
        <jdk.bin/>
      </properties>
    </profile>
  </profiles>
</project>
