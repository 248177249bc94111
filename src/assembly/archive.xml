<assembly xmlns="http://maven.apache.org/ASSEMBLY/2.2.0">
  <!-- All that a machine with only a JRE needs. -->
  <id>archive</id>
  <formats><format>tar.gz</format></formats>
  <fileSets>
    <fileSet>
      <directory>bin</directory>
      <fileMode>0755</fileMode>
    </fileSet>
    <fileSet>
      <includes>
        <include>README.md</include>
        <include>conf/**</include>
        <include>data/**</include>
        <include>docs/**</include>
        <include>jobs/**</include>
      </includes>
    </fileSet>
    <fileSet>
      <directory>${project.build.directory}</directory>
      <outputDirectory>lib</outputDirectory>
      <includes>
        <include>flypaper.jar</include>
        <include>spark/jars/*.jar</include>
      </includes>
    </fileSet>
  </fileSets>
</assembly>
